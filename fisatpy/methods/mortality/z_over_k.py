"""The catch curves that need only Linf, and give Z/K."""

import numpy as np

from fisatpy.methods.mortality.catch_curve import OnCatchPoints, points_below_linf
from fisatpy.methods.mortality.falling_limb import (
    NOT_FALLING,
    fit_values,
    limb_problem,
    precision_cautions,
)
from fisatpy.methods.old_bases import beyond_linf_cautions, cut_off_cautions, even_growth_cautions
from fisatpy.methods.shared.picked_line import picked_line, picked_line_figure, too_few_points
from fisatpy.model.figure import Axis
from fisatpy.model.method import method
from fisatpy.model.parameters import number
from fisatpy.model.result import Column, Result, Value
from fisatpy.model.units import PER_YEAR, convert
from fisatpy.science.regression import StraightLine


@method
class OnLinfAlone(OnCatchPoints):
    k: float = number(
        "K", PER_YEAR, default=None, above=0, high=30, step=0.01, link="k", help="Gives Z itself."
    )

    def values(self, line: StraightLine, ratio: float, margin: float | None) -> tuple[Value, ...]:
        def scaled(name: str, label: str, by: float, unit: str) -> Value:
            interval = None if margin is None else (by * (ratio - margin), by * (ratio + margin))
            return Value(name, label, by * ratio, unit, interval)

        z = [scaled("z", "Z", self.k, PER_YEAR)] if self.k else []
        intercept = Value("intercept", "Intercept", line.intercept)
        return (*z, scaled("z_over_k", "Z/K", 1, ""), *fit_values(line), intercept)


@method
class SimplifiedCatchCurve(OnLinfAlone):
    """Estimate Z/K from a catch curve when only L∞ is known."""

    name = "simplified-catch-curve"
    title = "Simplified catch curve (Z/K)"
    reference = "Pauly 1984a"

    def estimate(self) -> Result:
        points = points_below_linf(self.data, self.linf, 1)
        picker = self.limb_picker(points, points.ages, np.log(points.counts))
        line = picked_line(picker)
        x, y = Column("x", "−ln(1 − L/L∞)", picker.x), Column("ln_n", "ln N", picker.y)
        figure = picked_line_figure("Catch curve", Axis(x.label, 0), Axis(y.label), picker, line)
        if line is None or line.slope >= 1:
            return Result(figures=(figure,), problem=limb_problem(picker, line))
        return Result(
            values=self.values(line, 1 - line.slope, line.slope_margin),
            tables=(self.points_table(points, picker, x, y),),
            figures=(figure,),
            cautions=(
                *precision_cautions("Z/K", 1 - line.slope, line.slope_margin),
                *self.choice_cautions(points, picker),
                *beyond_linf_cautions(self, "are left out"),
                *even_growth_cautions(self.amplitude),
            ),
        )


@method
class JonesVanZalinge(OnLinfAlone):
    """Estimate Z/K from the catch cumulated from the largest fish down."""

    name = "jones-van-zalinge"
    title = "Jones-van Zalinge plot"
    reference = "CMFRI 2016"

    def estimate(self) -> Result:
        data, points = self.data, points_below_linf(self.data, self.linf, 1)
        rows = np.abs(data.midlengths[:, None] - points.midlengths).argmin(axis=0)
        above = data.pooled[::-1].cumsum()[::-1][rows]
        to_grow = (self.linf - data.limits[rows]) * convert(1, data.unit, "cm")
        picker = self.limb_picker(points, np.log(to_grow), np.log(above))
        line = picked_line(picker)
        axes = Axis("ln(L∞ − lower limit), in cm"), Axis("ln(cumulated catch)")
        figure = picked_line_figure("Cumulated catch curve", *axes, picker, line)
        if line is None or line.slope <= 0:
            return Result(
                figures=(figure,), problem=NOT_FALLING if line else too_few_points(picker)
            )
        columns = (
            Column("lower_limit", "Lower limit", data.limits[rows], data.unit),
            Column("cumulated", "Cumulated catch", above),
        )
        return Result(
            # Cumulated points are not independent, so the line's interval would be far too narrow.
            values=self.values(line, line.slope, None),
            tables=(self.points_table(points, picker, *columns),),
            figures=(figure,),
            cautions=(
                *self.choice_cautions(points, picker),
                *beyond_linf_cautions(self, "count in every point, which lowers Z"),
                *cut_off_cautions(data, "makes Z too high"),
                *even_growth_cautions(self.amplitude),
            ),
        )
