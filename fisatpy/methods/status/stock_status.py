"""The stock's status by three methods, with the uncertainty of the whole chain."""

from collections.abc import Iterator, Mapping

import numpy as np

from fisatpy.methods.old_bases import even_growth_cautions
from fisatpy.methods.status.data_quality import DataQuality
from fisatpy.methods.status.input_uncertainty import OnUncertainInputs
from fisatpy.methods.status.life_history import MOST_LEFT_OUT, share_left_out
from fisatpy.methods.status.monte_carlo import Chain, Draws
from fisatpy.methods.status.status_figures import influence_figure, status_figures
from fisatpy.methods.status.verdict import findings, reservation, status_table, tests_of, verdict
from fisatpy.methods.status.years import Years
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import integer
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.units import LENGTH, PER_YEAR
from fisatpy.progress import Progress, no_progress
from fisatpy.science.status.draws import FISH_IN_FRACTIONS, Drawn, influence

_QUANTITIES = {
    "e": ("E", ""),
    "spr": ("SPR", ""),
    "z": ("Z", PER_YEAR),
    "m": ("M", PER_YEAR),
    "f": ("F", PER_YEAR),
    "linf": ("L∞", LENGTH),
    "k": ("K", PER_YEAR),
    "lc": ("Lc", LENGTH),
    "e_max": ("Emax", ""),
    "e_01": ("E0.1", ""),
    "e_50": ("E0.5", ""),
    "share_mature": ("Share mature", ""),
    "share_optimum": ("Share at optimum", ""),
    "share_megaspawners": ("Share mega-spawners", ""),
    "mean_length_ratio": ("Mean length ratio", ""),
}
_OF_THE_CATCH = ("share_mature", "share_optimum", "share_megaspawners", "mean_length_ratio")
_BY_YEAR = ("e", "spr", "mean_length_ratio", "share_mature")
_REMEDIES = {
    "Growth": "growth. More months of samples, or ages or tags, would narrow it",
    "M": "M. A surer M for this stock would narrow it, and measuring more fish would not",
    "Maturity": "the length at maturity. Staging gonads would narrow it",
    "The lengths, and Z": "Z and the samples. More samples, from more boats, would narrow it",
}
_UNCHECKED = " Take care: the lengths give no catch curve to check this by."


@method
class StockStatus(OnUncertainInputs):
    """Judge the stock by three methods, allowing for the errors in growth, M and the samples."""

    name = "stock-status"
    title = "Stock status and its uncertainty"
    topic = "Stock status"
    reference = "Pauly 1983; Hordyk et al. 2016; Froese 2004"
    slow = repeats = True
    example = Example(
        {"data": "simulated_monthly.xlsx"},
        {"linf": 32, "k": 0.8, "z": 2.4, "m": 1.5, "lc": 11, "draws": 200},
    )

    draws: int = integer("Draws", default=1000, low=100, high=20_000)
    seed: int = integer("Seed", default=1, low=0, high=2**31, advanced=True)

    def compute(self, progress: Progress) -> Result:
        chain = Chain(self)
        draws = chain.draw(self.draws, self.seed, progress)
        drawn, matters, years = draws.drawn, _influence_table(draws), self._by_year(chain)
        if share_left_out(self.data) > MOST_LEFT_OUT:
            drawn = {name: each for name, each in drawn.items() if name not in _OF_THE_CATCH}
        tests, cause = tests_of(drawn), matters["input"][matters["e"].argmax()]
        values = (
            Value(
                name,
                label,
                drawn[name].value,
                unit.replace(LENGTH, self.data.unit),
                drawn[name].interval,
            )
            for name, (label, unit) in _QUANTITIES.items()
            if name in drawn
        )
        return Result(
            values=(*values, *(test.value for test in tests.values())),
            tables=(
                status_table([*tests.values()]),
                *(years[:1] if years else ()),
                matters,
                self.errors_table(),
            ),
            figures=(
                *status_figures(self.data, drawn),
                influence_figure(matters),
                *(years[1:] if years else ()),
            ),
            cautions=(
                *self._cautions(chain, drawn),
                *self.errors_cautions(),
                *even_growth_cautions(self.amplitude),
            ),
            conclusions=(
                verdict(tests)
                + reservation(self._poor_checks())
                + _UNCHECKED * (chain.catch_curve_z is None),
                *findings(drawn, tests),
                f"The largest part of the uncertainty in E comes from {_REMEDIES[cause]}.",
            ),
        )

    def _poor_checks(self) -> list[str]:
        found = DataQuality(data=self.data, linf=self.linf).compute(no_progress).table("findings")
        graded = zip(found["check"], found["grade"], strict=True)
        return [check for check, grade in graded if grade == "Poor"]

    def _by_year(self, chain: Chain) -> tuple[Table, Figure] | None:
        years = Years.of(self.data)
        if years is None:
            return None
        found = chain.for_counts(years.counts)
        columns = [Column(n, _QUANTITIES[n][0], found[n]) for n in _BY_YEAR if n in found]
        series = {column.label: found[column.name] for column in columns}
        table = years.table(Column("z", "Z", found["z"], PER_YEAR), *columns)
        return table, years.figure(Axis("Share or ratio"), series)

    def _cautions(self, chain: Chain, drawn: Mapping[str, Drawn]) -> Iterator[Caution]:
        lost, counts = 1 - len(drawn["e"].draws) / self.draws, self.data.used.counts
        other_z = chain.catch_curve_z or self.z
        troubles = {
            "no-catch-curve": (
                chain.catch_curve_z is None,
                "The catch does not fall with age, so no catch curve can check the fitted Z. "
                "Treat Z, E and the verdict as rough, and sample more of the large fish.",
            ),
            "z-below-m": (
                self.z < self.m,
                "Z is below M, which cannot be, so the stock's status is not judged. Check growth, "
                "Z and M.",
            ),
            "z-methods-disagree": (
                not 2 / 3 < self.z / other_z < 3 / 2,
                f"The Z in use is {self.z:.3g}, but the catch curve gives "
                f"{other_z:.3g}. Look at both, and see whether the verdict holds with "
                "the other.",
            ),
            "draws-lost": (
                lost > 0.1,
                f"{lost:.0%} of the draws gave no answer, mostly those of low L∞, so the intervals "
                "lean away from them. Narrow the error in L∞ if you can.",
            ),
            "no-spr": (
                "spr" not in drawn,
                "Spawning potential could not be fitted, so the verdict does without it. Its "
                "own analysis says why.",
            ),
            "classes-left-out": (
                "share_mature" not in drawn,
                "Many fish are in classes that are left out, so mean length and the shares of the "
                "catch are not judged. Include the classes to have them.",
            ),
            "counts-not-fish": (
                (counts != counts.round()).any(),
                f"Some counts are fractions, so each such sample is taken as {FISH_IN_FRACTIONS} "
                "fish measured. If there were far fewer, the intervals are too narrow.",
            ),
        }
        return (Caution(code, message) for code, (holds, message) in troubles.items() if holds)


def _influence_table(draws: Draws) -> Table:
    columns = [Column("input", "Input", tuple(draws.causes))]
    for name in ("e", "spr"):
        if name in draws.drawn:
            shares = influence(draws.drawn[name].draws, draws.causes).values()
            columns.append(Column(name, _QUANTITIES[name][0], np.array([*shares]).round(2)))
    return Table("influence", "What matters", (*columns,))
