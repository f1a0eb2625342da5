"""Z from the mean size of the fully caught fish."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.timeline import length_axis
from fisatpy.methods.mortality.by_year import OnYearsOfLengths
from fisatpy.methods.mortality.rivals import Found, rivals_table
from fisatpy.methods.old_bases import (
    OnLengthTable,
    ReadsTables,
    beyond_linf_cautions,
    cut_off_cautions,
    even_growth_cautions,
)
from fisatpy.methods.selectivity.left_arm import first_full_parameter, full_class
from fisatpy.methods.shared.inputs import (
    GOATFISH,
    GOATFISH_GROWTH,
    ignored_amplitude_parameter,
    k_parameter,
    linf_parameter,
)
from fisatpy.model.caution import Caution
from fisatpy.model.figure import SERIES, Axis, Figure, Layer, Line, Points, Rule, bars
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, column, number, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import GRAMS, LENGTH, PER_YEAR
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.mortality.mean_size import ault_ehrhardt, beverton_holt, ssentongo_larkin

_ESTIMATORS = {
    "beverton-holt": "Beverton-Holt",
    "ssentongo-larkin": "Ssentongo-Larkin",
    "ault-ehrhardt": "Ault-Ehrhardt",
}
_MOST_ROWS = 1000


def _estimates(
    k: float, linf: float, cutoff: float, mean: float, fish: float, largest: float | None
) -> Found:
    """`fish` is 0 if the number measured is not known."""
    bounded = None if largest is None else ault_ehrhardt(linf, cutoff, mean, largest)
    no_bounded = "Ault-Ehrhardt needs the largest size caught, well above the mean."
    return {
        "beverton-holt": k * beverton_holt(linf, cutoff, mean),
        "ssentongo-larkin": k * ssentongo_larkin(linf, cutoff, mean, fish)
        if fish
        else "Ssentongo-Larkin needs the number of fish measured, not proportions.",
        "ault-ehrhardt": no_bounded if bounded is None else k * bounded,
    }


def _estimator_cautions(estimator: str) -> list[Caution]:
    message = "Ssentongo-Larkin's Z runs high by about K/2. Compare it with Beverton-Holt's."
    return [Caution("estimator-runs-high", message)] if estimator == "ssentongo-larkin" else []


@method
class MeanLengthZ(OnYearsOfLengths):
    """Estimate total mortality from the mean length of the fully caught fish in the samples."""

    name = "mean-length-z"
    title = "Z from mean length"
    topic = "Total mortality"
    reference = "Pauly 1983; Ehrhardt and Ault 1992"
    example = Example(GOATFISH, {**GOATFISH_GROWTH, "first_full": 13.5})

    first_full: float = first_full_parameter()
    estimator: str = choice("Z from", _ESTIMATORS, default="beverton-holt")

    def estimate(self) -> Result:
        data, full = self.data, full_class(self.data, self.first_full, self.linf)
        counts, cutoff = data.pooled[full:], float(data.limits[full])
        mean = float(np.average(data.midlengths[full:], weights=counts))
        if mean >= self.linf or np.count_nonzero(counts) < 2:
            raise FisatError(
                f"Z needs fish in two or more fully caught classes, and their mean length "
                f"({mean:.4g} {data.unit}) below L∞. Check the first full class and L∞."
            )
        fish, largest = float(counts.sum()), data.longest + data.width / 2
        found = _estimates(self.k, self.linf, cutoff, mean, fish if fish > 1.5 else 0, largest)
        tables, figures = (rivals_table("z", _ESTIMATORS, found),), (self._figure(full, mean),)
        if isinstance(z := found[self.estimator], str):
            return Result(tables=tables, figures=figures, problem=z)
        values = (
            Value("z", "Z", z, PER_YEAR),
            Value("z_over_k", "Z/K", z / self.k),
            Value("cutoff", "L′", cutoff, data.unit),
            Value("mean_length", "Mean above L′", mean, data.unit),
            Value("fish", "Fish above L′", fish),
        )
        return Result(values, tables, figures, (*self._cautions(full),))

    def _figure(self, full: int, mean: float) -> Figure:
        x, counts, width = self.data.midlengths, self.data.pooled, 0.9 * self.data.width
        layers = (
            bars(x[:full], counts[:full], width, label="Not used", colour="grey"),
            bars(x[full:], counts[full:], width, label="Used", colour="sky"),
            Rule(mean, "Mean", colour="ink"),
        )
        return Figure("lengths", "Lengths", length_axis(self.data), Axis("Count", low=0), layers)

    def _cautions(self, full: int) -> list[Caution]:
        data, cautions = self.data, _estimator_cautions(self.estimator)
        # The catch curve's peak: where Z is below K, counts rise even among fully caught fish.
        if full < (data.pooled * (self.linf - data.midlengths)).argmax():
            message = (
                "The first full class lies before the catch curve's peak. Such fish are not fully "
                "caught, which makes Z too low. Choose a larger class."
            )
            cautions.append(Caution("rising-limb", message))
        if data.plus_group and data.pooled[-1]:
            message = (
                "The plus group's fish are taken at its midlength, which makes Z too high. Use a "
                "catch curve if they are many."
            )
            cautions.append(Caution("plus-group-at-midlength", message))
        cautions += cut_off_cautions(data, "makes Z too high")
        beyond = beyond_linf_cautions(self, "count in the mean")
        return [*cautions, *beyond, *even_growth_cautions(self.amplitude)]


@method
class OnMeanSizes(ReadsTables):
    """A table with the mean size of the fully caught fish, year by year."""

    topic = "Total mortality"
    reference = MeanLengthZ.reference

    table: TableData = table()
    year: str | None = column("Year", help="Optional.")
    sample_size: str | None = column("Fish measured", "fish", "n", help="For Ssentongo-Larkin.")
    effort: str | None = column("Effort", help="Optional: passed on, for Z against effort.")
    estimator: str = choice("Z from", _ESTIMATORS, default="beverton-holt")
    k: float = k_parameter()
    amplitude: float | None = ignored_amplitude_parameter()

    def series(
        self,
        role: str,
        means: Array,
        cutoff: float,
        limit: float,
        largest: float | None,
        power: int,
    ) -> Result:
        """Sizes go as length to the `power`. `limit` is the asymptotic size."""
        if not 1 <= len(means) <= _MOST_ROWS:
            raise FisatError(f"The table needs 1 to {_MOST_ROWS} rows, one for each year.")
        if cutoff >= limit:
            raise FisatError("The cut-off must be below the asymptotic size. Check both.")
        lengths, (low, high) = means ** (1 / power), np.array([cutoff, limit]) ** (1 / power)
        self.refuse(
            role,
            (lengths <= low) | (lengths >= high),
            f"Enter a mean between {cutoff:g} and {limit:g}.",
        )
        fish = self.read("sample_size", low=1, blank=0) if self.has("sample_size") else 0 * means
        top = largest and largest ** (1 / power)
        rows = [_estimates(self.k, high, low, *row, top) for row in zip(lengths, fish, strict=True)]
        rates = {
            key: np.array([np.nan if isinstance(row[key], str) else row[key] for row in rows])
            for key in _ESTIMATORS
        }
        if len(lacking := np.flatnonzero(np.isnan(rates[self.estimator]))):
            raise FisatError(f"Row {lacking[0] + 1}: {rows[lacking[0]][self.estimator]}")
        return self._result(rates)

    def _result(self, rates: dict[str, Array]) -> Result:
        z, year = rates[self.estimator], self.optional_column("year")
        years = tuple(self.table.texts(year) if year else (str(i + 1) for i in range(len(z))))
        columns = [Column("year", "Year", years), Column("z", "Z", z, PER_YEAR)]
        if effort := self.optional_column("effort"):
            efforts = self.table.numbers(effort, low=0, blank=np.nan)
            columns.append(Column("effort", "Effort", efforts, self.table.units.get(effort, "")))
        layers: list[Layer] = []
        x = np.arange(float(len(z)))
        for (key, label), colour in zip(_ESTIMATORS.items(), SERIES, strict=False):
            columns.append(Column(f"z_{key.replace('-', '_')}", label, rates[key], PER_YEAR))
            if np.isfinite(rates[key]).any():
                layers.append(Line(x, rates[key], colour=colour))
                layers.append(Points(x, rates[key], colour=colour, label=label))
        axes = Axis("Year" if year else "Row", names=years), Axis("Z (/yr)", low=0)
        return Result(
            values=(Value("z", "Mean Z", z.mean(), PER_YEAR),),
            tables=(Table("years", "Years", (*columns,), alternatives=True),),
            figures=(Figure("years", "Trend", *axes, (*layers,)),),
            cautions=(*_estimator_cautions(self.estimator), *even_growth_cautions(self.amplitude)),
        )


@method
class MeanLengthSeriesZ(OnLengthTable, OnMeanSizes):
    """Estimate each year's total mortality from a table of mean lengths."""

    name = "mean-length-series-z"
    title = "Z from a table of mean lengths"
    example = Example(
        {"table": "mortality.xlsx#Mean lengths"}, {"linf": 20, "k": 1.16, "cutoff": 10}
    )

    linf: float = linf_parameter()
    cutoff: float = number("L′", LENGTH, above=0, help="The means are of fish this long or more.")
    largest: float | None = number(
        "Largest", LENGTH, default=None, above=0, help="For Ault-Ehrhardt."
    )
    mean_length: str | None = column("Mean length", "length")

    def compute(self, progress: Progress) -> Result:
        means = self.read_lengths("mean_length")
        return self.series("mean_length", means, self.cutoff, self.linf, self.largest, power=1)


@method
class MeanWeightZ(OnMeanSizes):
    """Estimate each year's total mortality, roughly, from a table of mean weights."""

    name = "mean-weight-z"
    title = "Z from a table of mean weights"
    example = Example(
        {"table": "mortality.xlsx#Mean weights"}, {"winf": 1000, "k": 0.5, "cutoff": 125}
    )

    winf: float = number("W∞", "g", above=0)
    cutoff: float = number("W′", "g", above=0, help="The means are of fish this heavy or more.")
    largest: float | None = number("Largest", "g", default=None, above=0, help="For Ault-Ehrhardt.")
    mean_weight: str | None = column("Mean weight", "weight")

    def compute(self, progress: Progress) -> Result:
        self.caution(
            "weights-approximate",
            "Cube roots of weights stand in for lengths. That overstates the mean length and so "
            "lowers Z, and needs isometric growth. Use lengths if you can.",
        )
        means = self.read("mean_weight", GRAMS, above=0)
        return self.series("mean_weight", means, self.cutoff, self.winf, self.largest, power=3)
