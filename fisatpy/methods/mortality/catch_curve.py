"""Z from the length-converted catch curve."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.mortality.by_year import ByYear, lengths_by_year
from fisatpy.methods.mortality.falling_limb import (
    limb_problem,
    warn_if_imprecise,
    warn_if_rising,
    z_values,
)
from fisatpy.methods.shared.inputs import (
    GOATFISH,
    GOATFISH_GROWTH,
    OnLengthsAndGrowth,
    warn_if_beyond_linf,
    warn_if_seasonal,
)
from fisatpy.methods.shared.picked_line import (
    OnPickedPoints,
    picked_line,
    picked_line_figure,
    used_column,
)
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Example, method
from fisatpy.model.picker import Picker
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.progress import Progress
from fisatpy.science.mortality.catch_curve import NEAR_LINF, CatchPoints, catch_points, falling_limb
from fisatpy.science.regression import StraightLine


def points_below_linf(data: LengthData, linf: float, k: float) -> CatchPoints:
    end = len(data.pooled) - data.plus_group
    points = catch_points(data.limits[: end + 1], data.pooled[:end], linf, k)
    if len(points.ages) < 3:
        raise FisatError(
            "This method needs at least three classes with fish below L∞ ({linf:.4g} {unit}), and "
            "there are {count}. Check L∞ and its unit, or use narrower classes.",
            linf=linf,
            unit=data.unit,
            count=len(points.ages),
        )
    return points


def usual_limb(points: CatchPoints, linf: float) -> tuple[int, int]:
    return falling_limb(points.log_rates, points.counts, points.upper_limits <= NEAR_LINF * linf)


def points_table(points: CatchPoints, picker: Picker, unit: str, *columns: Column) -> Table:
    midlength = Column("midlength", "Midlength", points.midlengths, unit)
    count = Column("count", "Count", points.counts)
    return Table("points", "Points", (midlength, count, *columns, used_column(picker)))


def warn_of_ends(points: CatchPoints, picker: Picker, width: float, linf: float) -> None:
    warn_if_rising(picker.chosen[0], points.midlengths[points.log_rates.argmax()])
    if picker.chosen[-1] + width / 2 > NEAR_LINF * linf:
        warn(
            "near-linf",
            "The last point is within 5% of L∞, where ages are unreliable. End sooner if you can.",
        )


@method
class CatchCurve(OnPickedPoints, ByYear, OnLengthsAndGrowth):
    """Estimate total mortality from how fast the catch falls with age, all samples together."""

    name = "catch-curve"
    title = "Length-converted catch curve"
    topic = "Total mortality"
    reference = "Pauly 1983"
    example = Example(GOATFISH, {**GOATFISH_GROWTH})

    def compute(self, progress: Progress) -> Result:
        return lengths_by_year(self, self.data, self._from_lengths)

    def _from_lengths(self, data: LengthData) -> Result:
        points = points_below_linf(data, self.linf, self.k)
        usual = usual_limb(points, self.linf)
        picker = self.picker(points.ages, points.log_rates, points.midlengths, usual)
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
        warn_if_imprecise("Z", -line.slope, line.slope_margin)
        warn_of_ends(points, picker, data.width, self.linf)
        warn_if_beyond_linf(data, self.linf)
        warn_if_seasonal(self.amplitude)
        table = points_table(points, picker, data.unit, *columns)
        return Result(self._values(points, picker, line), (table,), (figure,))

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
