"""What the preparation methods share: their input, their figure, and adding samples together."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import Prose, msg, verbatim
from fisatpy.methods.growth.timeline import length_axis
from fisatpy.model.caution import cautions_so_far
from fisatpy.model.figure import Axis, Figure, Line, bars
from fisatpy.model.lengths import LengthData, Sample
from fisatpy.model.method import Method, method
from fisatpy.model.parameters import lengths
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.units import convert
from fisatpy.science.arrays import Array
from fisatpy.science.preparation.classes import percentages

MONTHLY = {"data": "simulated_monthly.xlsx"}


@method
class Preparation(Method):
    """A method that makes length data from length data."""

    topic = "Data preparation"

    data: LengthData = lengths()

    @cached_property
    def before(self) -> LengthData:
        """The samples in use. Classes that are left out keep their fish, and stay left out."""
        data = self.data
        counts = data.counts[:, data.counts_in_use.any(axis=0)]
        return replace(data, counts=counts, samples=data.used.samples, cautions=())

    def prepared(
        self, after: LengthData, values: Sequence[Value] = (), tables: Sequence[Table] = ()
    ) -> Result:
        total = Value("total", "Total in the new data", after.pooled.sum())
        return Result(
            values=(*values, total),
            tables=(*tables, frequencies("frequencies", "New frequencies", after)),
            figures=(_before_and_after(self.before, after),),
            lengths=replace(after, cautions=cautions_so_far()),
        )


def frequencies(name: str, title: Prose, data: LengthData) -> Table:
    columns = [Column("midlength", "Midlength", data.midlengths, data.unit)]
    for i, (sample, counts) in enumerate(zip(data.samples, data.counts_in_use.T, strict=True), 1):
        columns.append(Column(f"sample_{i}", verbatim(sample.label), counts))
    return Table(name, title, (*columns,))


def _before_and_after(before: LengthData, after: LengthData) -> Figure:
    """Shares per unit of length, so that other totals and class widths can be compared."""
    scale = convert(1, before.unit, after.unit)
    width = before.width * scale
    old, new = percentages(before.pooled) / width, percentages(after.pooled) / after.width
    layers = (
        bars(before.midlengths * scale, old, 0.92 * width, label="Before", colour="grey"),
        Line(np.repeat(after.limits, 2), np.pad(np.repeat(new, 2), 1), label="After"),
    )
    y = Axis(msg("Share of all fish (% per {unit})", unit=after.unit), low=0)
    return Figure("before_after", "Before and after", length_axis(after), y, layers)


def added_together(data: LengthData, groups: Sequence[str]) -> LengthData:
    """One sample for each name in `groups`, at the mean date of its fish."""
    members: dict[str, list[int]] = {}
    for column, group in enumerate(groups):
        members.setdefault(group, []).append(column)
    fish = data.counts_in_use.sum(axis=0)
    samples = tuple(
        Sample(group, _mean_date([data.samples[i].date for i in own], fish[own]))
        for group, own in members.items()
    )
    counts = np.column_stack([data.counts[:, own].sum(axis=1) for own in members.values()])
    return replace(data, counts=counts, samples=samples)


def _mean_date(dates: list[dt.date | None], fish: Array) -> dt.date | None:
    days = [date.toordinal() for date in dates if date]
    if len(days) < len(dates):
        return None
    return dt.date.fromordinal(round(np.average(days, weights=fish if fish.any() else None)))


def dates_of(data: LengthData) -> list[dt.date]:
    for sample in data.samples:
        if sample.date is None:
            raise FisatError(
                "Sample “{label}” has no date, so its month and year are unknown. Give it a date, "
                "or leave it out.",
                label=sample.label,
            )
    return [sample.date for sample in data.samples if sample.date]


def pooled_by(data: LengthData, period: str) -> LengthData:
    """The samples of each month, quarter or year added together, in order of time, or all."""
    if period == "all":
        return added_together(data, [msg("All samples")] * len(data.samples))
    dates = dates_of(data)
    order = sorted(range(len(dates)), key=dates.__getitem__)
    form = {"month": "{0}-{1:02}", "quarter": "{0} Q{2}", "year": "{0}"}[period]
    names = [form.format(dates[i].year, dates[i].month, (dates[i].month + 2) // 3) for i in order]
    samples = tuple(data.samples[i] for i in order)
    return added_together(replace(data, counts=data.counts[:, order], samples=samples), names)
