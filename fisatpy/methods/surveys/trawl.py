"""Biomass by species and stratum from a stratified random trawl survey."""

from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.sampling.reporting import Limits, bars_with_limits, columns_of, value_of
from fisatpy.methods.shared.table_words import place_of
from fisatpy.methods.surveys.hauls import ALL_SPECIES, Hauls, OnHauls
from fisatpy.methods.surveys.tows import Names
from fisatpy.model.figure import Boxes, Figure
from fisatpy.model.method import Change, Example, method
from fisatpy.model.parameters import choice, text
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array, Indices
from fisatpy.science.groups import moments
from fisatpy.science.regression import student_t
from fisatpy.science.sampling.estimates import Estimates
from fisatpy.science.surveys import means

_MEANS = {
    "arithmetic": ("Arithmetic", means.arithmetic_mean),
    "log": ("Log-transformed", means.log_mean),
    "smith": ("Smith's", means.smith_mean),
    "pennington": ("Pennington's", means.pennington_mean),
}
_LABELS = {key: label for key, (label, _) in _MEANS.items()}


@method
class TrawlSurvey(OnHauls):
    """Raise the catches of a trawl survey to biomass, by species and stratum."""

    name = "trawl-survey"
    title = "Trawl survey biomass"
    topic = "Surveys"
    reference = "Pauly 1984a"
    example = Example({"table": "surveys.xlsx#Hauls", "strata": "surveys.xlsx#Strata"})

    species: str = text(
        "Species", default="", blank="all together", help="Whose biomass other analyses take."
    )
    mean: str = choice("Mean", _LABELS, default="arithmetic")
    interval: str = choice(
        "Interval",
        {"skewed": "Skewed", "symmetric": "Symmetric (Pauly)"},
        default="skewed",
        advanced=True,
    )

    def compute(self, progress: Progress) -> Result:
        strata, area, hauls = self._sampled()
        names = (*hauls.species, ALL_SPECIES)
        chosen = place_of(
            names, "There is no species “{name}”.", name=self.species.strip() or ALL_SPECIES
        )
        standard = float(np.median(hauls.swept))
        catch = np.column_stack([hauls.catch, hauls.catch.sum(axis=1)])
        catch *= (standard / hauls.swept)[:, None]
        to_density = 1 / (1000 * standard * self.retained_fraction)
        by_mean = {
            key: estimator(catch, hauls.stratum, len(strata)).times(area[:, None] * to_density)
            for key, (_, estimator) in _MEANS.items()
        }
        totals = {key: each.total() for key, each in by_mean.items()}
        cells, total = by_mean[self.mean], totals[self.mean]
        counts = np.bincount(hauls.stratum)
        limits, cell_limits = self._limits(total, counts), self._limits(cells, counts[None, :])
        self._check(names[chosen], total[chosen], catch[:, chosen], hauls.names)
        if len(hauls.species) > 1 and not self.species.strip():
            self.caution(
                "all-species",
                "Other analyses will take the biomass of all species together. For one stock's, "
                f"click its bar. To confirm, type “{ALL_SPECIES}” as the species.",
            )
        label = f"Biomass of {names[chosen] if self.species.strip() else 'all species'}"
        values = (
            value_of("biomass", label, total[chosen], "t", (limits[0][chosen], limits[1][chosen])),
            Value("se", "Standard error", float(total[chosen].se), "t"),
            Value("density", "Density", total.size[chosen] / area.sum(), "t/km²"),
            Value("hauls", "Hauls", counts.sum()),
            Value("area", "Area", area.sum(), "km²"),
            Value("standard_haul", "Standard haul", standard, "km²"),
        )
        species = (
            Column("species", "Species", names),
            *columns_of("biomass", "Biomass", total, "t", limits),
            Column("cv", "CV", 100 * total.cv, "%"),
            *(Column(key, _LABELS[key], each.size, "t") for key, each in totals.items()),
        )
        own, own_limits = cells[:, chosen], (cell_limits[0][:, chosen], cell_limits[1][:, chosen])
        spread = moments(catch[:, chosen] * to_density, hauls.stratum, len(strata)).variance
        zones = (
            Column("stratum", "Stratum", strata),
            Column("area", "Area", area, "km²"),
            Column("hauls", "Hauls", counts.astype(float)),
            *columns_of("biomass", "Biomass", own, "t", own_limits),
            Column("density", "Density", own.size / area, "t/km²"),
            Column("sd", "SD of hauls", np.sqrt(spread), "t/km²"),
        )
        details = (
            Column("stratum", "Stratum", tuple(name for name in strata for _ in names)),
            Column("species", "Species", names * len(strata)),
            *columns_of("biomass", "Biomass", cells, "t", cell_limits),
            *(Column(key, _LABELS[key], each.size.ravel(), "t") for key, each in by_mean.items()),
        )
        tables = (
            Table("species", "Species", species),
            Table("strata", "Strata", zones),
            Table("details", "Details", details),
            _haul_table(hauls, strata, catch[:, chosen] * to_density),
        )
        rivals = [each[chosen] for each in totals.values()]
        low, high = np.array([self._limits(each, counts) for each in rivals]).T
        sizes, axis = np.array([each.size for each in rivals]), f"{label} (t)"
        figures = (
            _species_figure(hauls.species, total.size, limits, names[chosen]),
            bars_with_limits("strata", "By stratum", axis, strata, own.size, own_limits),
            bars_with_limits("means", "By mean", axis, [*_LABELS.values()], sizes, (low, high)),
        )
        return Result(values, tables, figures, leads_to="potential-yield")

    def click(self, result: Result, figure: str, x: float, y: float) -> Change:
        names = result.figure(figure).y.names
        if not 0 <= round(y) < len(names):
            return Change()
        name = names[round(y)]
        return Change({"species": "" if name.casefold() == self.species.casefold() else name})

    def _sampled(self) -> tuple[Names, Array, Hauls]:
        """The strata that have hauls, their areas, and the hauls."""
        strata, area = self.read_strata()
        hauls = self.read_hauls(strata)
        counts = np.bincount(hauls.stratum, minlength=len(strata))
        for row in np.flatnonzero(counts == 1)[:1]:
            raise FisatError(
                f"Stratum “{strata[row]}” (row {row + 1} of the strata) has only one haul, which "
                "gives no variance. Merge it with a similar stratum: add up their areas, and "
                "give their hauls the same stratum."
            )
        if not counts.all():
            row = int(np.argmin(counts))
            self.caution(
                "stratum-not-sampled",
                f"The biomass leaves out {area[counts == 0].sum() / area.sum():.0%} of the area, "
                f"where there are no hauls, as in “{strata[row]}” (row {row + 1} of the strata). "
                "Merge such strata with similar ones, or report the smaller area.",
            )
        kept, stratum = np.unique(hauls.stratum, return_inverse=True)
        return tuple(strata[i] for i in kept), area[kept], replace(hauls, stratum=stratum)

    def _limits(self, estimates: Estimates, hauls: Indices) -> Limits:
        """`hauls` has a row for each stratum that went into an estimate."""
        if self.interval == "skewed":
            return estimates.skewed_interval()
        counts = np.atleast_1d(hauls.sum(axis=0))
        t = np.array([2 if n >= 30 else student_t(n - len(hauls)) for n in counts])
        margin = (t[:, None] if hauls.ndim > 1 else t[0]) * estimates.se
        return np.maximum(estimates.size - margin, 0), estimates.size + margin

    def _check(self, species: str, total: Estimates, catch: Array, hauls: Names) -> None:
        if 2 * total.cv >= 0.5:
            top = int(np.argmax(catch))
            self.caution(
                "imprecise",
                f"The biomass of “{species}” is imprecise: twice its standard error is "
                f"{2 * total.cv:.0%} of it. Haul “{hauls[top]}” alone has "
                f"{catch[top] / catch.sum():.0%} of the catch. Make more hauls, or report a range.",
            )
        if self.mean in ("log", "smith"):
            self.caution(
                "biased-mean",
                "This mean is biased, so its interval can miss. Compare it with the others.",
            )


def _species_figure(species: Names, biomass: Array, limits: Limits, chosen: str) -> Figure:
    order = np.argsort(-biomass[: len(species)], kind="stable")
    names, ends = [species[i] for i in order], (limits[0][order], limits[1][order])
    figure = bars_with_limits("species", "By species", "Biomass (t)", names, biomass[order], ends)
    hint = "Click a species to report its biomass and pass it on. Click it again for all species."
    bars, *strokes = figure.layers
    marks = [
        Boxes(
            *np.array([[0], [y - 0.35], [biomass[species.index(name)]], [y + 0.35]]),
            colour="orange",
            label="Reported",
        )
        for y, name in enumerate(figure.y.names)
        if name == chosen
    ]
    return replace(figure, layers=(bars, *marks, *strokes), clickable=True, hint=hint)


def _haul_table(hauls: Hauls, strata: Names, density: Array) -> Table:
    columns = (
        Column("haul", "Haul", hauls.names),
        Column("stratum", "Stratum", tuple(strata[i] for i in hauls.stratum)),
        Column("distance", "Distance", hauls.miles, "nm"),
        Column("distance_from", "From", hauls.sources),
        Column("swept_area", "Swept area", hauls.swept, "km²"),
        Column("density", "Density", density, "t/km²"),
    )
    return Table("hauls", "Hauls", columns)
