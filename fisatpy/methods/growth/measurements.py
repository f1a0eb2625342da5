"""Reading tables of lengths and times in the right units, and leaving points out by a click."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.shared.table_times import YEARS, time_unit_of
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure, Layer, Points
from fisatpy.model.method import Change, Method, method
from fisatpy.model.parameters import choice, numbers, table
from fisatpy.model.result import Result, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import MILLIMETRES, PER_YEAR, convert
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.growth.vbgf import phi_prime

Interval = tuple[float, float] | None

AS_IN_TABLE = {"auto": "as in the table"}


def time_unit_parameter() -> Any:
    return choice("Time unit", AS_IN_TABLE | {unit: unit for unit in YEARS}, default="auto")


def stated_time_unit(data: TableData, name: str, chosen: str) -> str | None:
    """The unit that was chosen, or else the one that a column's heading names."""
    return time_unit_of(data, name) if chosen == "auto" else chosen


def unit_assumed(name: str, unit: str, label: str) -> Caution:
    message = f"“{name}” states no known unit, and is taken to be in {unit}. Check “{label}”."
    return Caution("unit-assumed", message)


def nearest(x: Array, y: Array, at: tuple[float, float], spans: Sequence[float]) -> int | None:
    """The point nearest a click, if it is within a twentieth of the figure's width and height."""
    gaps = np.hypot((x - at[0]) / (spans[0] or 1), (y - at[1]) / (spans[1] or 1))
    return int(np.nanargmin(gaps)) if (gaps < 0.05).any() else None


def growth_values(
    linf: float, k: float, unit: str, linf_interval: Interval = None, k_interval: Interval = None
) -> tuple[Value, ...]:
    return (
        Value("linf", "L∞", linf, unit, linf_interval),
        Value("k", "K", k, PER_YEAR, k_interval),
        Value("phi_prime", "φ′", float(phi_prime(convert(linf, unit, "cm"), k))),
    )


def precision_cautions(asymptote: Value, rate: Value, longest: float) -> list[Caution]:
    cautions = []
    if rate.interval and rate.interval[1] - rate.interval[0] > rate.number:
        message = (
            f"{rate.label} is poorly determined: its interval is wider than itself. "
            "Add fish over a wider range of sizes, and compare with other methods."
        )
        cautions.append(Caution("poor-fit", message))
    if asymptote.number > 2 * longest:
        message = (
            f"L∞ is over twice the largest length ({longest:.4g} {asymptote.unit}), so it is a far "
            "extrapolation. Add larger fish, or take L∞ from elsewhere."
        )
        cautions.append(Caution("linf-too-high", message))
    return cautions


@method
class OnMeasurements(Method):
    """The inputs of a method that reads lengths from a table."""

    table: TableData = table()
    unit: str = choice(
        "Length unit",
        AS_IN_TABLE | {"cm": "cm", "mm": "mm"},
        default="auto",
        help="Of the results, and of columns whose heading has no unit.",
    )

    def unit_of(self, name: str) -> str:
        """The unit in which to work: the chosen one, or else that of this column, or else cm."""
        units = (self.unit, self.table.unit_of(name).lower(), "cm")
        return next(unit for unit in units if unit in MILLIMETRES)

    def lengths_in(self, name: str, unit: str, blank: float | None = None) -> Array:
        lengths = self.table.numbers(name, above=0, blank=blank)
        if len(huge := np.flatnonzero(lengths > 1e6)):
            raise self.table.refusal(name, int(huge[0]), "Enter a length.")
        return lengths * convert(1, self.table.unit_of(name).lower() or unit, unit)

    def unit_cautions(self, name: str) -> list[Caution]:
        is_known = self.unit != "auto" or self.table.unit_of(name).lower() in MILLIMETRES
        return [] if is_known else [unit_assumed(name, "cm", "Length unit")]


@method
class OnPoints(OnMeasurements):
    """A fit to points, any of which a click leaves out. If it fails, the points are still shown."""

    plot_title: ClassVar[str]

    left_out: tuple[float, ...] = numbers(
        "Points left out",
        default=(),
        advanced=True,
        help="The measurements of each in turn, in cm, g and years. A click on a point sets them.",
    )

    def measurements(self) -> Array:
        """A row for each point, by which it is known wherever it comes to stand in the table."""
        raise NotImplementedError

    def plotted(self) -> tuple[Axis, Array, Axis, Array]:
        """The x axis and x values, and the same for y."""
        raise NotImplementedError

    def fit(self, used: Mask) -> Result:
        raise NotImplementedError

    def compute(self, progress: Progress) -> Result:
        if not len(self.plotted()[1]):
            raise FisatError("The table gives no points. Add rows to it.")
        try:
            if not self.used.any():
                raise FisatError("All the points are left out. Click those to be used.")
            result = self.fit(self.used)
        except FisatError as error:
            return Result(figures=(self.figure(),), problem=str(error))
        if lost := int((~self._matches.any(axis=0)).sum()):
            message = (
                f"Points that you left out have changed or gone ({lost}), so they may be in use "
                "again. Check the plot."
            )
            return replace(result, cautions=(*result.cautions, Caution("points-changed", message)))
        return result

    @cached_property
    def _left_out(self) -> Array:
        size = self.measurements().shape[1]
        if len(self.left_out) % size:
            raise FisatError(
                f"“Points left out” needs {size} numbers for each point. Correct or empty it."
            )
        return np.reshape(self.left_out, (-1, size))

    @cached_property
    def _matches(self) -> Mask:
        """Which points (rows) are those left out (columns)."""
        same = np.isclose(self.measurements()[:, None], self._left_out, rtol=1e-5, atol=0)
        return np.asarray(same.all(axis=2))

    @property
    def used(self) -> Mask:
        return np.asarray(~self._matches.any(axis=1))

    def figure(self, *over: Layer) -> Figure:
        (x_axis, x, y_axis, y), used = self.plotted(), self.used
        size = 8 if len(x) < 150 else 5
        layers = (
            Points(x[~used], y[~used], hollow=True, size=size, label="Not used"),
            Points(x[used], y[used], size=size, label="Used"),
            *over,
        )
        hint = "Click a point to use it or not."
        return Figure("points", self.plot_title, x_axis, y_axis, layers, clickable=True, hint=hint)

    def click(self, result: Result, figure: str, x: float, y: float) -> Change:
        _, xs, _, ys = self.plotted()
        index = nearest(xs, ys, (x, y), (np.nanmax(np.abs(xs)), np.nanmax(np.abs(ys))))
        if index is None:
            return Change()
        kept = self._left_out[self._matches.any(axis=0) & ~self._matches[index]].ravel()
        added = self.measurements()[index] if self.used[index] else ()
        return Change({"left_out": tuple(float(f"{number:.6g}") for number in (*kept, *added))})
