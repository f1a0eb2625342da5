"""The catch curves that need only Linf, and give Z/K."""

import numpy as np

from fisatpy.messages import Prose
from fisatpy.methods.mortality.by_year import ByYear, lengths_by_year
from fisatpy.methods.mortality.catch_curve import (
    points_below_linf,
    points_table,
    usual_limb,
    warn_of_ends,
)
from fisatpy.methods.mortality.falling_limb import fit_values, limb_problem, warn_if_imprecise
from fisatpy.methods.shared.inputs import (
    GOATFISH,
    GOATFISH_GROWTH,
    OnLengthsAndGrowth,
    warn_if_beyond_linf,
    warn_if_cut_off,
    warn_if_seasonal,
)
from fisatpy.methods.shared.picked_line import (
    OnPickedPoints,
    picked_line,
    picked_line_figure,
)
from fisatpy.model.figure import Axis
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import number
from fisatpy.model.result import Column, Result, Value
from fisatpy.model.units import PER_YEAR, convert
from fisatpy.progress import Progress
from fisatpy.science.regression import StraightLine


@method
class OnLinfAlone(Method):
    topic = "Total mortality"
    example = Example(GOATFISH, {**GOATFISH_GROWTH})

    k: float = number(
        "K", PER_YEAR, default=None, above=0, high=30, step=0.01, link="k", help="Gives Z itself."
    )

    def values(self, line: StraightLine, ratio: float, margin: float | None) -> tuple[Value, ...]:
        def scaled(name: str, label: Prose, by: float, unit: str) -> Value:
            interval = None if margin is None else (by * (ratio - margin), by * (ratio + margin))
            return Value(name, label, by * ratio, unit, interval)

        z = [scaled("z", "Z", self.k, PER_YEAR)] if self.k else []
        intercept = Value("intercept", "Intercept", line.intercept)
        return (*z, scaled("z_over_k", "Z/K", 1, ""), *fit_values(line), intercept)


@method
class SimplifiedCatchCurve(OnLinfAlone, OnPickedPoints, ByYear, OnLengthsAndGrowth):
    """Estimate Z/K from a catch curve when only L∞ is known."""

    name = "simplified-catch-curve"
    title = "Simplified catch curve (Z/K)"
    reference = "Pauly 1984a"

    def compute(self, progress: Progress) -> Result:
        return lengths_by_year(self, self.data, self._from_lengths)

    def _from_lengths(self, data: LengthData) -> Result:
        points = points_below_linf(data, self.linf, 1)
        usual = usual_limb(points, self.linf)
        picker = self.picker(points.ages, np.log(points.counts), points.midlengths, usual)
        line = picked_line(picker)
        x, y = Column("x", "−ln(1 − L/L∞)", picker.x), Column("ln_n", "ln N", picker.y)
        figure = picked_line_figure("Catch curve", Axis(x.label, 0), Axis(y.label), picker, line)
        if line is None or line.slope >= 1:
            return Result(figures=(figure,), problem=limb_problem(picker, line))
        warn_if_imprecise("Z/K", 1 - line.slope, line.slope_margin)
        warn_of_ends(points, picker, data.width, self.linf)
        warn_if_beyond_linf(data, self.linf)
        warn_if_seasonal(self.amplitude)
        table = points_table(points, picker, data.unit, x, y)
        return Result(self.values(line, 1 - line.slope, line.slope_margin), (table,), (figure,))


@method
class JonesVanZalinge(OnLinfAlone, OnPickedPoints, ByYear, OnLengthsAndGrowth):
    """Estimate Z/K from the catch cumulated from the largest fish down."""

    name = "jones-van-zalinge"
    title = "Jones-van Zalinge plot"
    reference = "CMFRI 2016"

    def compute(self, progress: Progress) -> Result:
        return lengths_by_year(self, self.data, self._from_lengths)

    def _from_lengths(self, data: LengthData) -> Result:
        points = points_below_linf(data, self.linf, 1)
        rows = np.abs(data.midlengths[:, None] - points.midlengths).argmin(axis=0)
        above = data.pooled[::-1].cumsum()[::-1][rows]
        to_grow = (self.linf - data.limits[rows]) * convert(1, data.unit, "cm")
        usual = usual_limb(points, self.linf)
        picker = self.picker(np.log(to_grow), np.log(above), points.midlengths, usual)
        line = picked_line(picker)
        axes = Axis("ln(L∞ − lower limit), in cm"), Axis("ln(cumulated catch)")
        figure = picked_line_figure("Cumulated catch curve", *axes, picker, line)
        if line is None or line.slope <= 0:
            return Result(figures=(figure,), problem=limb_problem(picker, line))
        columns = (
            Column("lower_limit", "Lower limit", data.limits[rows], data.unit),
            Column("cumulated", "Cumulated catch", above),
        )
        warn_of_ends(points, picker, data.width, self.linf)
        warn_if_beyond_linf(data, self.linf, "They count in every point, which lowers Z.")
        warn_if_cut_off(data, "That makes Z too high.")
        warn_if_seasonal(self.amplitude)
        table = points_table(points, picker, data.unit, *columns)
        # Cumulated points are not independent, so the line's interval would be far too narrow.
        return Result(self.values(line, line.slope, None), (table,), (figure,))
