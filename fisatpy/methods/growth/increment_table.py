"""The input of the methods that estimate growth from increments."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.measurements import (
    Interval,
    OnPoints,
    growth_values,
    precision_cautions,
    stated_time_unit,
    time_unit_parameter,
    unit_assumed,
)
from fisatpy.methods.shared.table_times import YEARS, decimal_years
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure, Line
from fisatpy.model.method import method
from fisatpy.model.parameters import column, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import convert
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.dates import calendar_date
from fisatpy.science.growth.increments import Increments, common_anchor, successive
from fisatpy.science.growth.vbgf import Curve


def increments_table(increments: Increments, unit: str) -> Table:
    """Increments under the names by which the next analysis finds them."""
    starts = increments.starts
    dates = None if starts is None else tuple(str(calendar_date(start)) for start in starts)
    columns = (
        Column("length_1", "First length", increments.first, unit),
        Column("length_2", "Second length", increments.second, unit),
        Column("elapsed", "Time between", increments.years, "yr"),
        *([] if dates is None else [Column("date_1", "First date", dates)]),
        Column("rate", "Growth rate", increments.rates, f"{unit}/yr"),
    )
    return Table("increments", "Increments", columns)


@method
class OnIncrements(OnPoints):
    """Two lengths a row with the time between them, or else a table of age and length."""

    topic = "Growth from tags and ages"
    plot_title = "Growth rates"

    table: TableData = table("Increments", link="increments")
    length_1: str | None = column(
        "First length",
        "first length",
        "l1",
        "length at tagging",
        "length at release",
        "release length",
        "initial length",
        advanced=True,
    )
    length_2: str | None = column(
        "Second length",
        "second length",
        "l2",
        "length at recapture",
        "recapture length",
        "final length",
        advanced=True,
    )
    elapsed: str | None = column(
        "Time between",
        "time between",
        "at large",
        "at liberty",
        "days",
        "months",
        "dt",
        help="Not needed if there are two dates.",
        advanced=True,
    )
    time_unit: str = time_unit_parameter()
    date_1: str | None = column(
        "First date",
        "first date",
        "date of tagging",
        "tagging date",
        "date of release",
        "release date",
        advanced=True,
    )
    date_2: str | None = column(
        "Second date", "second date", "date of recapture", "recapture date", advanced=True
    )

    @cached_property
    def _age_columns(self) -> tuple[str, str] | None:
        ages, lengths = self.table.matching(["age"]), self.table.matching(["length"])
        is_by_age = len(ages) == len(lengths) == 1 and not self.optional_column("length_1")
        return (ages[0], lengths[0]) if is_by_age else None

    @cached_property
    def _length_column(self) -> str:
        return self._age_columns[1] if self._age_columns else self.column("length_1")

    @property
    def working_unit(self) -> str:
        return self.unit_of(self._length_column)

    @cached_property
    def increments(self) -> Increments:
        first = self.lengths_in(self._length_column, self.working_unit)
        if self._age_columns:
            name = self._age_columns[0]
            unit = stated_time_unit(self.table, name, self.time_unit) or "years"
            return successive(self.table.numbers(name, low=0) * YEARS[unit], first)
        second = self.lengths_in(self.column("length_2"), self.working_unit)
        starts, years = self._times()
        return Increments(first, second, years, starts)

    def _filled(self, role: str) -> str | None:
        name = self.optional_column(role)
        return name if name and any(c is not None for c in self.table.columns[name]) else None

    def _times(self) -> tuple[Array | None, Array]:
        start, end = self._filled("date_1"), self._filled("date_2")
        starts = decimal_years(self.table, start) if start else None
        if starts is not None and end and not self.elapsed:
            years = decimal_years(self.table, end) - starts
            if (years <= 0).any():
                raise self.table.refusal(
                    end, int(np.argmax(years <= 0)), "Enter a date after the first."
                )
            return starts, years
        name = self.column("elapsed")
        times, unit = (
            self.table.numbers(name, above=0),
            stated_time_unit(self.table, name, self.time_unit),
        )
        if unit is None and len(times):
            raise FisatError(
                f"“{name}” does not say if it is in days, months or years. Choose “Time unit”."
            )
        years = times * YEARS[unit or "years"]
        if (odd := (years < 1e-4) | (years > 200)).any():
            raise self.table.refusal(
                name, int(odd.argmax()), f"Enter a time between lengths, in {unit}."
            )
        return starts, years

    def growing(self, used: Mask) -> Increments:
        """The chosen increments. Fish that shrink towards a length would fit the formulas too."""
        pairs = self.increments.chosen(used)
        if pairs.rates.mean() <= 0:
            raise FisatError(
                "On average these fish did not grow, so there is no K. Check the lengths, and "
                "that the first and second are not swapped."
            )
        return pairs

    def measurements(self) -> Array:
        pairs, in_cm = self.increments, convert(1, self.working_unit, "cm")
        return np.column_stack([pairs.first * in_cm, pairs.second * in_cm, pairs.years])

    def plotted(self) -> tuple[Axis, Array, Axis, Array]:
        pairs, unit = self.increments, self.working_unit
        return (
            Axis(f"Mean length ({unit})"),
            pairs.mean_lengths,
            Axis(f"Growth rate ({unit}/yr)"),
            pairs.rates,
        )

    def curve_line(self, curve: Curve) -> Line:
        """The curve as it appears among the points: here dL/dt = K (Linf - L)."""
        ends = np.array([self.increments.first.min(), curve.linf])
        return Line(ends, curve.k * (curve.linf - ends), colour="red")

    def result_of(
        self,
        curve: Curve,
        intervals: tuple[Interval, Interval] = (None, None),
        values: Iterable[Value] = (),
        cautions: Iterable[Caution] = (),
        figures: Iterable[Figure] = (),
    ) -> Result:
        pairs, unit = self.increments.chosen(self.used), self.working_unit
        growth = growth_values(curve.linf, curve.k, unit, *intervals)
        anchor = common_anchor(pairs, curve)
        anchors = [] if anchor is None else [Value("anchor", "Anchor", anchor, "yr")]
        cautions = [
            *cautions,
            *precision_cautions(growth[0], growth[1], pairs.longest),
            *self.unit_cautions(self._length_column),
        ]
        if (ages := self._age_columns) and not stated_time_unit(
            self.table, ages[0], self.time_unit
        ):
            cautions.append(unit_assumed(ages[0], "years", "Time unit"))
        return Result(
            values=(*growth, *values, *anchors, Value("points", "Points", len(pairs.years))),
            tables=(Table("points", "Points used", increments_table(pairs, unit).columns),),
            figures=(self.figure(self.curve_line(curve)), *figures),
            cautions=(*cautions,),
        )
