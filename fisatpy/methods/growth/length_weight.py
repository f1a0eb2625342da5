"""The length-weight relationship."""

import math
from functools import cached_property

import numpy as np
import scipy

from fisatpy.errors import FisatError
from fisatpy.methods.growth.measurements import AS_IN_TABLE, OnPoints, unit_assumed
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure, Line, Points
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, column
from fisatpy.model.result import Result, Value
from fisatpy.model.units import convert
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.regression import StraightLine, fit_line, student_t

_GRAMS = {"mg": 0.001, "g": 1.0, "kg": 1000.0}


@method
class LengthWeight(OnPoints):
    """Fit W = a L^b, with a for grams and centimetres, and test whether b differs from 3."""

    name = "length-weight"
    title = "Length-weight relationship"
    plot_title = "Weight at length"
    topic = "Growth"
    reference = "Pauly 1983"
    example = Example({"table": "growth.xlsx#Length and weight"})

    length: str | None = column("Length", "tl", "fl", "sl", "l")
    weight: str | None = column("Weight", "wt", "mass", "w")
    weight_unit: str = choice(
        "Weight unit",
        AS_IN_TABLE | {unit: unit for unit in _GRAMS},
        default="auto",
        help="Of a column whose heading has no unit.",
    )

    @property
    def _weight_unit(self) -> str | None:
        units = (self.table.unit_of(self.column("weight")).lower(), self.weight_unit)
        return next((unit for unit in units if unit in _GRAMS), None)

    @cached_property
    def _cm_and_grams(self) -> tuple[Array, Array]:
        unit = self.unit_of(self.column("length"))
        cm = self.lengths_in(self.column("length"), unit) * convert(1, unit, "cm")
        weights = self.table.numbers(self.column("weight"), above=0)
        return cm, weights * _GRAMS[self._weight_unit or "g"]

    def measurements(self) -> Array:
        return np.column_stack(self._cm_and_grams)

    def plotted(self) -> tuple[Axis, Array, Axis, Array]:
        cm, grams = self._cm_and_grams
        return Axis("Length (cm)"), cm, Axis("Weight (g)", low=0), grams

    def fit(self, used: Mask) -> Result:
        x, y = (np.log(values[used]) for values in self._cm_and_grams)
        line = fit_line(x, y)
        if line.r <= 1e-9 or abs(line.intercept) > 100:
            raise FisatError("Weight does not follow length in this table. Check the columns.")
        smooth = np.linspace(x.min(), x.max(), 80)
        fitted, ten = np.asarray(line.at(smooth)), math.log(10)
        logs = Points(x / ten, y / ten, size=6), Line(smooth / ten, fitted / ten, colour="red")
        return Result(
            values=_values(line),
            figures=(
                self.figure(Line(np.exp(smooth), np.exp(fitted), colour="red")),
                Figure(
                    "logs", "Logarithms", Axis("log₁₀ length (cm)"), Axis("log₁₀ weight (g)"), logs
                ),
            ),
            cautions=(*self._unit_cautions(x, y), *_fit_cautions(line, x, y, used)),
        )

    def _unit_cautions(self, x: Array, y: Array) -> list[Caution]:
        cautions = self.unit_cautions(self.column("length"))
        if self._weight_unit is None:
            cautions.append(unit_assumed(self.column("weight"), "g", "Weight unit"))
        condition = 100 * np.exp(np.median(y - 3 * x))
        if not 0.02 < condition < 150:
            message = f"100 W/L³ is {condition:.2g}, where most fish are near 1. Check the units."
            cautions.append(Caution("odd-condition", message))
        return cautions


def _values(line: StraightLine) -> tuple[Value, ...]:
    a, b, margin = math.exp(line.intercept), line.slope, line.slope_margin
    factor = math.exp(min(student_t(line.n - 2) * line.se_intercept, 100))
    # Points exactly on a curve leave only rounding error, on which a test has no meaning.
    t = (b - 3) / max(line.se_slope, 1e-9)
    return (
        Value("lw_a", "a", a, "g/cm^b", (a / factor, a * factor)),
        Value("lw_b", "b", b, "", (b - margin, b + margin)),
        Value("isometry_p", "P for b = 3", 2 * scipy.special.stdtr(line.n - 2, -abs(t))),
        Value("isometry_t", "t for b = 3", t),
        Value("r2", "r²", line.r**2),
        Value("lw_b_se", "SE of b", line.se_slope),
        Value("mean_factor", "Mean ÷ median weight", np.exp(line.residual_variance / 2)),
        Value("points", "Points", line.n),
    )


def _fit_cautions(line: StraightLine, x: Array, y: Array, used: Mask) -> list[Caution]:
    cautions = []
    if not 2.5 <= line.slope <= 3.5:
        message = f"b is {line.slope:.2f}, outside the usual 2.5 to 3.5. Look for wrong points."
        cautions.append(Caution("unusual-exponent", message))
    if np.ptp(x) < math.log(1.5):
        message = "The lengths span a narrow range, so b is unsure. Add small and large fish."
        cautions.append(Caution("narrow-range", message))
    residuals = y - line.at(x)
    away = np.abs(residuals - np.median(residuals))
    if len(rows := np.flatnonzero(used)[away > max(7 * np.median(away), math.log(1.5))] + 1):
        listed = ", ".join(map(str, rows[:8])) + (" and more" if len(rows) > 8 else "")
        message = f"These rows lie far from the curve: {listed}. Correct them, or click them out."
        cautions.append(Caution("outliers", message))
    return cautions
