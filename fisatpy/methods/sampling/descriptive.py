"""The means, quantiles and spread of one column."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import verbatim
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, Rule, bars
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import column, number, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.table_reader import TableReader
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.groups import sums
from fisatpy.science.regression import student_t
from fisatpy.science.sampling import statistics

_QUARTILES = np.array([0.25, 0.5, 0.75])


@method
class DescriptiveStatistics(Method):
    """Sum up a column by its means, median, mode and spread."""

    name = "descriptive-statistics"
    title = "Descriptive statistics"
    topic = "Sampling and statistics"
    reference = "CMFRI 2016"
    example = Example({"table": "sampling.xlsx#Random"})

    table: TableReader = table("Numbers")
    value: str | None = column("Value", "catch", "length", "midlength", "weight", "x")
    count: str | None = column("Frequency", "frequency", help="With none, each row counts once.")
    class_width: float | None = number(
        "Class width", default=None, blank="not grouped", above=0, help="If values are midpoints."
    )

    def compute(self, progress: Progress) -> Result:
        given, unit = self.table.read("value", blank=np.nan), self.table.unit_of("value")
        if self.table.has("count"):
            weights = self.table.read("count", low=0, blank=np.nan)
        else:
            weights = given * 0 + 1
            self.table.check_counted_once("If those are frequencies, choose that column.")
        used = self.table.complete(given, weights) & (weights > 0)
        if not used.any():
            raise FisatError("Every frequency is zero. Enter some that are not.")
        x, places = np.unique(given[used], return_inverse=True)
        counts = sums(weights[used], places, len(x))
        n, mean = counts.sum(), np.average(x, weights=counts)
        variance, is_counted = np.average((x - mean) ** 2, weights=counts), not (counts % 1).any()
        if self.class_width or not is_counted:
            quartiles = statistics.grouped_quantiles(x, counts, _QUARTILES, self.class_width or 0)
        else:
            quartiles = statistics.ranked_quantiles(x, counts, _QUARTILES)
        (q1, median, q3), modes = quartiles, x[counts == counts.max()]
        squared = f"{unit}²" if unit.isalpha() else unit and f"({unit})²"
        interval, spread = None, []
        if is_counted and n > 1:
            sd = np.sqrt(variance * n / (n - 1))
            margin = student_t(n - 1) * sd / np.sqrt(n)
            interval = mean - margin, mean + margin
            spread = [Value("sd", "SD", sd, unit), Value("variance", "Variance", sd**2, squared)]
            spread += [Value("cv", "CV", 100 * sd / mean, "%")] if x[0] >= 0 and mean else []
        elif not is_counted:
            warn(
                "weights-not-counts",
                "The frequencies are not whole, so they count as weights, and give no sample "
                "variance or interval. For those, enter the numbers counted.",
            )
        values = [
            Value("n", "n", n),
            Value("mean", "Mean", mean, unit, interval),
            Value("median", "Median", median, unit),
            *spread,
            *([Value("mode", "Mode", modes[0], unit)] if len(modes) == 1 else []),
            Value("minimum", "Minimum", x[0], unit),
            Value("maximum", "Maximum", x[-1], unit),
            Value("range", "Range", x[-1] - x[0], unit),
            Value("lower_quartile", "Lower quartile", q1, unit),
            Value("upper_quartile", "Upper quartile", q3, unit),
            Value("quartile_deviation", "Quartile deviation", (q3 - q1) / 2, unit),
            Value("mean_deviation", "Mean deviation", counts @ abs(x - mean) / n, unit),
            Value("population_variance", "Population variance", variance, squared),
        ]
        if x[0] > 0:
            values += [
                Value("quartile_coefficient", "Quartile coefficient", (q3 - q1) / (q3 + q1)),
                Value("geometric_mean", "Geometric mean", np.exp(counts @ np.log(x) / n), unit),
                Value("harmonic_mean", "Harmonic mean", n / (counts @ (1 / x)), unit),
            ]
        commonest = Table("modes", "Modes", (Column("mode", "Mode", modes, unit),))
        return Result((*values,), (commonest,), (self._histogram(x, counts, mean),))

    def _histogram(self, x: Array, counts: Array, mean: float) -> Figure:
        width = self.class_width
        if width is None:
            width = (x[-1] - x[0]) / min(np.ceil(np.log2(len(x)) + 2), 30) or 1
            steps, places = np.unique(np.round((x - x[0]) / width), return_inverse=True)
            x, counts = x[0] + steps * width, sums(counts, places, len(steps))
        layers = bars(x, counts, 0.94 * width), Rule(mean, "Mean", colour="ink")
        axes = Axis(verbatim(self.table.column("value"))), Axis("Frequency", low=0)
        return Figure("histogram", "Histogram", *axes, layers)
