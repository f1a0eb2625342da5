"""M from a catch curve whose selection is known."""

import numpy as np

from fisatpy.messages import msg
from fisatpy.methods.mortality.catch_curve import points_below_linf
from fisatpy.methods.mortality.falling_limb import fit_values, warn_if_imprecise
from fisatpy.methods.mortality.pauly import ln_m_se_value
from fisatpy.methods.selectivity.curves import gear_parameter, typed_ogive
from fisatpy.methods.shared.inputs import (
    OnLengthsAndGrowth,
    warn_if_seasonal,
)
from fisatpy.methods.shared.picked_line import (
    OnPickedPoints,
    picked_line,
    picked_line_figure,
    too_few_points,
    used_column,
)
from fisatpy.model.figure import Axis
from fisatpy.model.method import Example, method
from fisatpy.model.picker import Picker
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.units import PER_YEAR
from fisatpy.progress import Progress
from fisatpy.science.mortality.catch_curve import NEAR_LINF
from fisatpy.science.regression import student_t


@method
class MunroM(OnPickedPoints, OnLengthsAndGrowth):
    """Estimate natural mortality from how Z rises with selection, known from an experiment."""

    name = "munro-m"
    title = "Munro's M from selection"
    topic = "Natural mortality"
    reference = "Pauly 1984b"
    example = Example(
        {"data": "simulated_steady_state.xlsx"},
        {"linf": 40, "k": 0.5, "gear_l50": 16, "gear_l75": 18.5},
    )

    gear_l50: float = gear_parameter(50)
    gear_l75: float = gear_parameter(75)

    def compute(self, progress: Progress) -> Result:
        picker = self._picker()
        line = picked_line(picker)
        axes = Axis("Probability of capture", 0, 1.05), Axis("Z (/yr)")
        figure = picked_line_figure("Z against selection", *axes, picker, line)
        if line is None:
            return Result(figures=(figure,), problem=too_few_points(picker))
        if line.intercept <= 0 or line.slope < 0:
            problem = msg(
                "The line gives a negative {rate}. The small fish may not all be on the "
                "grounds, or the selection curve is wrong. Check it, and the points.",
                rate="M" if line.intercept <= 0 else "F",
            )
            return Result(figures=(figure,), problem=problem)
        m, margin = line.intercept, student_t(line.n - 2) * line.se_intercept
        columns = (
            Column("length", "Between classes at", picker.keys, self.data.unit),
            Column("probability", "Probability", picker.x),
            Column("z", "Z", picker.y, PER_YEAR),
            used_column(picker),
        )
        values = (
            Value("m", "M", m, PER_YEAR, (m - margin, m + margin)),
            ln_m_se_value(line.se_intercept / m),
            Value("full_f", "F at full selection", line.slope, PER_YEAR),
            *fit_values(line),
            Value("munro_m", "M, to compare", m, PER_YEAR),
        )
        warn_if_imprecise("M", m, margin)
        warn_if_seasonal(self.amplitude)
        return Result(values, (Table("points", "Points", columns),), (figure,))

    def _picker(self) -> Picker:
        """A point for each pair of successive classes, named by the length midway between them."""
        points = points_below_linf(self.data, self.linf, self.k)
        # The curve's mean over a class, as its height at the midlength would bias M.
        within = points.midlengths[:, None] + self.data.width * np.linspace(-0.45, 0.45, 10)
        caught = typed_ogive(self.gear_l50, self.gear_l75).at(within).mean(axis=1)
        z = -np.diff(points.log_rates - np.log(caught)) / np.diff(points.ages)
        keys = (points.midlengths[:-1] + np.diff(points.midlengths) / 2).round(9)
        mean_caught, known = (caught[:-1] + caught[1:]) / 2, np.isfinite(z)
        # A ratio of counts is erratic unless both are large.
        plenty = np.minimum(points.counts[:-1], points.counts[1:]) >= 0.05 * points.counts.max()
        sure = np.flatnonzero((plenty & (points.upper_limits[1:] <= NEAR_LINF * self.linf))[known])
        usual = (int(sure[0]), int(sure[-1])) if len(sure) >= 3 else (0, -1)
        return self.picker(mean_caught[known], z[known], keys[known], usual)
