"""Z from the length-converted catch curve."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.mortality.by_year import OnYearsOfLengths
from fisatpy.methods.mortality.falling_limb import (
    limb_problem,
    precision_cautions,
    rising_limb_cautions,
    z_values,
)
from fisatpy.methods.old_bases import beyond_linf_cautions, even_growth_cautions
from fisatpy.methods.shared.inputs import GOATFISH, GOATFISH_GROWTH
from fisatpy.methods.shared.picked_line import (
    OnPickedPoints,
    picked_line,
    picked_line_figure,
    used_column,
)
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Example, method
from fisatpy.model.picker import Picker
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.science.arrays import Array
from fisatpy.science.mortality.catch_curve import NEAR_LINF, CatchPoints, catch_points, falling_limb
from fisatpy.science.regression import StraightLine


def points_below_linf(data: LengthData, linf: float, k: float) -> CatchPoints:
    end = len(data.pooled) - data.plus_group
    points = catch_points(data.limits[: end + 1], data.pooled[:end], linf, k)
    if len(points.ages) < 3:
        raise FisatError(
            f"This method needs at least three classes with fish below L∞ ({linf:.4g} "
            f"{data.unit}), and there are {len(points.ages)}. Check L∞ and its unit, or use "
            "narrower classes."
        )
    return points


@method
class OnCatchPoints(OnPickedPoints, OnYearsOfLengths):
    """A regression with one point for each length class, named by its midlength."""

    topic = "Total mortality"
    example = Example(GOATFISH, {**GOATFISH_GROWTH})

    def limb_picker(self, points: CatchPoints, x: Array, y: Array) -> Picker:
        trusted = points.upper_limits <= NEAR_LINF * self.linf
        usual = falling_limb(points.log_rates, points.counts, trusted)
        return self.picker(x, y, points.midlengths, usual)

    def points_table(self, points: CatchPoints, picker: Picker, *columns: Column) -> Table:
        midlength = Column("midlength", "Midlength", points.midlengths, self.data.unit)
        count = Column("count", "Count", points.counts)
        return Table("points", "Points", (midlength, count, *columns, used_column(picker)))

    def choice_cautions(self, points: CatchPoints, picker: Picker) -> list[Caution]:
        peak = points.midlengths[points.log_rates.argmax()]
        cautions = rising_limb_cautions(picker.chosen[0], peak)
        if picker.chosen[-1] + self.data.width / 2 > NEAR_LINF * self.linf:
            message = (
                "The last point is within 5% of L∞, where ages are unreliable. End sooner if you "
                "can."
            )
            cautions.append(Caution("near-linf", message))
        return cautions


@method
class CatchCurve(OnCatchPoints):
    """Estimate total mortality from how fast the catch falls with age, all samples together."""

    name = "catch-curve"
    title = "Length-converted catch curve"
    reference = "Pauly 1983"

    def estimate(self) -> Result:
        points = points_below_linf(self.data, self.linf, self.k)
        picker = self.limb_picker(points, points.ages, points.log_rates)
        line = picked_line(picker)
        axes = Axis("Relative age (yr)", low=0), Axis("ln(N / Δt)")
        figure = picked_line_figure("Catch curve", *axes, picker, line)
        if line is None or line.slope >= 0:
            return Result(figures=(figure,), problem=limb_problem(picker, line))
        columns = (
            Column("dt", "Δt", points.dt, "yr"),
            Column("age", "Relative age", points.ages, "yr"),
            Column("ln_n_over_dt", "ln(N/Δt)", points.log_rates),
        )
        return Result(
            values=self._values(points, picker, line),
            tables=(self.points_table(points, picker, *columns),),
            figures=(figure,),
            cautions=(
                *precision_cautions("Z", -line.slope, line.slope_margin),
                *self.choice_cautions(points, picker),
                *beyond_linf_cautions(self, "are left out"),
                *even_growth_cautions(self.amplitude),
            ),
        )

    def _values(self, points: CatchPoints, picker: Picker, line: StraightLine) -> tuple[Value, ...]:
        values = [
            *z_values(line),
            Value("first_full_length", "First point", picker.chosen[0], self.data.unit),
            Value("last_length", "Last point", picker.chosen[-1], self.data.unit),
        ]
        # One year's count would be the wrong scale for the left arm, which pools the years.
        if self.year is None:
            first = points.midlengths.searchsorted(picker.chosen[0])
            count = points.dt[first] * np.exp(line.at(points.ages[first]))
            values.append(Value("first_full_count", "Fitted count there", count))
        return (*values, Value("intercept", "Intercept", line.intercept))
