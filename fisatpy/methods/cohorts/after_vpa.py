"""What is read from a finished VPA: mean Z, and the curve of F against length."""

from dataclasses import replace

import numpy as np

from fisatpy.messages import msg
from fisatpy.methods.cohorts import columns as read
from fisatpy.methods.cohorts.display import F_AXIS
from fisatpy.methods.shared.picked_line import OnPickedPoints, picked_line_figure
from fisatpy.methods.shared.table_lengths import unit_parameter
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Line, Rule
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import column, number, table
from fisatpy.model.result import Result, Value
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import LENGTH, PER_YEAR, titled
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.cohorts.f_at_length import best_l0
from fisatpy.science.regression import fit_line

LIZARDFISH_VPA = {"table": "cohorts.xlsx#Lizardfish VPA"}
# The last class's F was assumed.
_LAST_ESTIMATED = -2


@method
class OnVpaClasses(Method):
    """The inputs of a method that takes some of the classes of a VPA by length."""

    table: TableReader = table("VPA classes", link="classes")
    midlength: str | None = column("Midlength", "length")
    unit: str = unit_parameter(advanced=True)

    @property
    def axis(self) -> Axis:
        return Axis(titled("Length", self.unit))

    def lengths(self) -> Array:
        read.check_size(self.table, 3)
        return read.rising_lengths(self.table, self.table.column("midlength"), self.unit)


def _warn_if_terminal(used: Mask) -> None:
    if used[-1]:
        warn(
            "terminal-class-used",
            "The last class's F was assumed, not estimated. Leave that point out.",
        )


@method
class VpaMeanZ(OnPickedPoints, OnVpaClasses):
    """Average a VPA's total mortality over the length classes that are fully fished."""

    name = "vpa-mean-z"
    title = "Mean Z from a VPA"
    topic = "Cohort analysis"
    reference = "Sommani 1987"
    example = Example(LIZARDFISH_VPA, {"first": 17.0})

    total_mortality: str | None = column("Z", "z")

    def compute(self, progress: Progress) -> Result:
        lengths = self.lengths()
        z = read.rates(self.table, self.table.column("total_mortality"), above=0)
        first = int(np.argmax(z >= 0.75 * z[:-1].max()))
        picker = self.picker(lengths, z, lengths, (first, _LAST_ESTIMATED))
        used = picker.mask
        figure = picked_line_figure("Z by length", self.axis, Axis("Z (/yr)", low=0), picker, None)
        if used.sum() < 2:
            return Result(
                figures=(figure,), problem="A mean Z needs at least two classes. Choose more."
            )
        mean = Rule(float(z[used].mean()), "Mean", vertical=False, colour="red")
        _warn_if_terminal(used)
        values = (
            Value("z", "Mean Z", mean.position, PER_YEAR),
            Value("z_sd", "Standard deviation", z[used].std(ddof=1), PER_YEAR),
            Value("points", "Classes", used.sum()),
        )
        return Result(values, figures=(replace(figure, layers=(*figure.layers, mean)),))


@method
class FAtLength(OnPickedPoints, OnVpaClasses):
    """Fit a smooth, rising curve to a VPA's fishing mortality by length."""

    name = "f-at-length"
    title = "Curve of F against length"
    topic = "Cohort analysis"
    reference = "Sommani 1987"
    example = Example(LIZARDFISH_VPA, {"l0": 9.5, "linf": 37.07, "m": 1.4148})

    fishing_mortality: str | None = column("F", "f")
    l0: float | None = number(
        "L0", LENGTH, default=None, blank="best fit", low=0, help="The length at which F is zero."
    )
    linf: float | None = number("L∞", LENGTH, default=None, above=0, link="linf")
    m: float | None = number("M", PER_YEAR, default=None, above=0, high=100, link="m")

    def compute(self, progress: Progress) -> Result:
        lengths, f = self.lengths(), read.rates(self.table, self.table.column("fishing_mortality"))
        picker = self.picker(lengths, f, lengths, (0, _LAST_ESTIMATED))
        used = picker.mask & (f > 0) & (lengths > (self.l0 or 0))
        picker = replace(picker, chosen=lengths[used])
        figure = picked_line_figure("F by length", self.axis, F_AXIS, picker, None)
        if used.sum() < (4 if self.l0 is None else 3):
            problem = msg(
                "The curve needs three classes above L0 with some F, and four if L0 is to be "
                "fitted. Choose more."
            )
            return Result(figures=(figure,), problem=problem)
        l0 = best_l0(lengths[used], f[used]) if self.l0 is None else self.l0
        line = fit_line(1 / (lengths[used] - l0), np.log(f[used]))
        if line.slope >= 0:
            problem = msg(
                "F does not rise with length in these classes, so the curve does not suit them. "
                "Choose others."
            )
            return Result(figures=(figure,), problem=problem)
        values = [
            Value("alpha", "α", np.exp(line.intercept), PER_YEAR),
            Value("beta", "β", -line.slope, self.unit),
            Value("l0", "L0", l0, self.unit),
            Value("r", "r", line.r),
            Value("points", "Points", line.n),
        ]
        if self.linf is not None and self.linf > l0:
            limit = float(np.exp(line.at(1 / (self.linf - l0))))
            values.append(Value("f_at_linf", "F at L∞", limit, PER_YEAR))
            if self.m is not None:
                values.append(Value("z_at_linf", "Z at L∞", limit + self.m, PER_YEAR))
        x = np.linspace(l0, lengths[-1], 201)[1:]
        curve = Line(x, np.exp(line.at(1 / (x - l0))), colour="red")
        _warn_if_terminal(used)
        return Result((*values,), figures=(replace(figure, layers=(*figure.layers, curve)),))
