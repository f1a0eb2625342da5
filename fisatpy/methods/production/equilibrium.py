"""The equilibrium production models: Schaefer, Fox and Csirke-Caddy."""

from collections import Counter
from typing import ClassVar

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed
from fisatpy.methods.production.series import JAVA, OnCatches
from fisatpy.methods.shared.plain_figures import curve, scatter
from fisatpy.model.figure import Axis, Figure, Notes, Rule
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import column
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import show_cell
from fisatpy.model.units import PER_YEAR, titled
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.production.equilibrium import fit_yield_on_z, fox_peak, schaefer_peak
from fisatpy.science.regression import StraightLine, fit_line


@method
class OnCatchAndEffort(OnCatches):
    """A line through catch rate, or its logarithm, against effort."""

    topic = "Production models"
    example = Example(JAVA)
    logarithmic: ClassVar[bool]

    effort: str | None = column("Effort", "intensity", "fishing intensity")
    year: str | None = column("Year or area", "area", "season", help="Labels the points.")

    def compute(self, progress: Progress) -> Result:
        effort = self.read("effort", above=0)
        catch = self.read_catch(above=0) if self.logarithmic else self.read_catch(low=0)
        self.need_contrast("effort", effort, 3)
        line = fit_line(effort, np.log(catch / effort) if self.logarithmic else catch / effort)
        if line.slope * np.ptp(effort) >= -1e-9 * abs(line.intercept):
            raise FisatError(
                f"Catch per effort does not fall as effort rises over rows 1 to {len(effort)}, so "
                "there is no MSY. Add years of heavier fishing, and check that effort is in one "
                "standard unit."
            )
        msy, effort_msy = (fox_peak if self.logarithmic else schaefer_peak)(
            line.intercept, line.slope
        )
        self._check(line, effort, effort_msy)
        weight, boats = self.unit_of("catch"), self.unit_of("effort")
        values = (
            Value("msy", "MSY", msy, weight),
            Value("effort_msy", "Effort at MSY", effort_msy, boats),
            Value(f"{self.name}_a", "Intercept a", line.intercept),
            Value(f"{self.name}_b", "Slope b", line.slope),
            Value("slope_se", "SE of b", line.se_slope),
            Value("r2", "r²", line.r**2),
        )
        numbered = [str(row + 1) for row in range(len(effort))]
        labels = self.table.texts(self.column("year")) if self.has("year") else numbered
        columns = (
            Column("year", "Year or area", tuple(labels)),
            Column("catch", "Catch", catch, weight),
            Column("effort", "Effort", effort, boats),
            Column("cpue", "Catch per effort", catch / effort, self._rate_unit),
            Column("fitted", "Fitted catch", effort * self._rate(line, effort), weight),
        )
        points = Table("points", "Points", columns)
        return Result(values, (points,), self._figures(line, points, effort_msy))

    @property
    def _rate_unit(self) -> str:
        weight, effort = self.unit_of("catch"), self.unit_of("effort")
        return weight and effort and f"{weight} / {effort}"

    def _rate(self, line: StraightLine, effort: Array) -> Array:
        return np.exp(line.at(effort)) if self.logarithmic else np.maximum(line.at(effort), 0)

    def _check(self, line: StraightLine, effort: Array, effort_msy: float) -> None:
        self.need_peak_inside(effort_msy, effort, "effort")
        if line.slope_margin > -line.slope:
            self.caution(
                "poor-fit",
                "The fall in catch per effort could be chance. Add more years before using this "
                "MSY.",
            )
        cells = self.table.columns[self.column("year")] if self.has("year") else ()
        if twice := [show_cell(cell) for cell, n in Counter(cells).items() if cell and n > 1]:
            self.caution(
                "rows-repeated",
                f"There are several rows for {listed(twice)}, and each counts as a whole fishery. "
                "If they are its months, gears or species, add them up first.",
            )
        years = [cell for cell in cells if isinstance(cell, float) and cell > 1800]
        if len(years) == len(effort) and np.corrcoef(years, effort)[0, 1] > 0.7:
            self.caution(
                "effort-rising",
                "Effort rose through these years, which makes an equilibrium MSY too high. "
                "Compare with the biomass dynamics model.",
            )

    def _figures(self, line: StraightLine, points: Table, effort_msy: float) -> tuple[Figure, ...]:
        effort, catch = points["effort"], points["catch"]
        end, x = (
            max(1.1 * effort.max(), 2 * effort_msy),
            Axis(titled("Effort", self.unit_of("effort")), low=0),
        )
        yields = (
            Rule(effort_msy, "MSY", colour="ink"),
            curve(lambda f: f * self._rate(line, f), 0, end),
            scatter(effort, catch),
            *([Notes(effort, catch, points["year"], colour="ink")] if len(effort) <= 15 else []),
        )
        rates = (curve(lambda f: self._rate(line, f), 0, end), scatter(effort, points["cpue"]))
        return (
            Figure(
                "yield", "Yield", x, Axis(titled("Catch", self.unit_of("catch")), low=0), yields
            ),
            Figure(
                "cpue",
                "Catch rate",
                x,
                Axis(titled("Catch per effort", self._rate_unit), low=0),
                rates,
            ),
        )


@method
class Schaefer(OnCatchAndEffort):
    """Estimate MSY from catch and effort by year or area, with catch rate falling in a line."""

    name = "schaefer"
    title = "Schaefer model"
    reference = "Pauly 1983"
    logarithmic = False


@method
class Fox(OnCatchAndEffort):
    """Estimate MSY from catch and effort by year or area, with catch rate falling in a curve."""

    name = "fox"
    title = "Fox model"
    reference = "CMFRI 2016"
    logarithmic = True


@method
class CsirkeCaddy(OnCatches):
    """Estimate MSY and M from yearly catch and total mortality, with no effort data."""

    name = "csirke-caddy"
    title = "Csirke-Caddy model"
    topic = "Production models"
    reference = "Pauly 1984a"
    example = Example({"table": "production.xlsx#Catch and Z"})

    total_mortality: str | None = column("Z", "z")

    def compute(self, progress: Progress) -> Result:
        z, catch = self.read("total_mortality", above=0), self.read_catch(low=0)
        self.need_contrast("total_mortality", z, 4)
        if len(np.unique(z)) < 3:
            raise FisatError(
                "A parabola needs at least three different values of Z. Add more years."
            )
        fit, weight = fit_yield_on_z(z, catch), self.unit_of("catch")
        self.need_peak_inside(fit.m + fit.f_msy, z, "Z")
        if fit.m > z.min() or z.min() - fit.m > np.ptp(z) / 2:
            self.caution(
                "m-extrapolated",
                "M is far below the lowest Z, or above it. Compare it with other estimates.",
            )
        values = (
            Value("msy", "MSY", fit.msy, weight),
            Value("z_msy", "Z at MSY", fit.m + fit.f_msy, PER_YEAR),
            Value("f_msy", "F at MSY", fit.f_msy, PER_YEAR),
            Value("m", "M", fit.m, PER_YEAR),
            Value("intrinsic_rate", "Intrinsic rate r", 2 * fit.f_msy, PER_YEAR),
            Value("carrying_capacity", "Unfished biomass", 2 * fit.msy / fit.f_msy, weight),
        )
        fitted = curve(fit.at, fit.m, fit.m + 2 * fit.f_msy)
        layers = (Rule(fit.m + fit.f_msy, "MSY", colour="ink"), fitted, scatter(z, catch))
        axes = Axis("Z (/yr)", low=0), Axis(titled("Catch", weight), low=0)
        return Result(values, figures=(Figure("yield", "Yield", *axes, layers),))
