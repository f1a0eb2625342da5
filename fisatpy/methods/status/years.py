"""Samples added up by month and by calendar year, and the table and figure of a yearly status."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import msg
from fisatpy.model.figure import SERIES, Axis, Figure, Layer, Line, Points
from fisatpy.model.lengths import LengthData
from fisatpy.model.result import Column, Table
from fisatpy.science.arrays import Array, Indices, Mask

_MOST_YEARS = 200


def by_month(data: LengthData) -> tuple[Indices, Array]:
    """The months that have dated samples, counted from year 0, and their counts [class, month]."""
    dates = {i: sample.date for i, sample in enumerate(data.used.samples) if sample.date}
    numbers = np.array([12 * date.year + date.month - 1 for date in dates.values()], dtype=np.intp)
    months, places = np.unique(numbers, return_inverse=True)
    counts = np.zeros((len(months), len(data.counts)))
    np.add.at(counts, places, data.used.counts.T[list(dates)])
    return months, counts.T


@dataclass(frozen=True)
class Years:
    """`counts` is [year, class]. A year is `whole` if it has every quarter that any year has."""

    years: Array
    counts: Array
    months: Array
    whole: Mask

    @classmethod
    def of(cls, data: LengthData) -> Self | None:
        """None unless every sample is dated, and they span more than twelve months."""
        months, counts = by_month(data)
        if not data.is_dated or months[-1] - months[0] < 12:
            return None
        years = np.unique(months // 12)
        if len(years) > _MOST_YEARS:
            raise FisatError(
                "The samples are from {count} different years. Check the dates.", count=len(years)
            )
        within = (months // 12 == years[:, None]).astype(float)
        quarters = within @ np.eye(4)[months % 12 // 3] > 0
        whole = (quarters == quarters.any(axis=0)).all(axis=1)
        return cls(years.astype(float), within @ counts.T, within.sum(axis=1), whole)

    def table(self, *columns: Column) -> Table:
        coverage = tuple(msg("Whole year") if whole else msg("Part year") for whole in self.whole)
        about = (
            Column("fish", "Fish", self.counts.sum(axis=1)),
            Column("months", "Months", self.months),
            Column("coverage", "Coverage", coverage),
        )
        return Table("years", "Years", (Column("year", "Year", self.years), *columns, *about))

    def figure(self, y: Axis, series: dict[str, Array], *beneath: Layer) -> Figure:
        """Part years are hollow and unjoined, since they show the season as much as the stock."""
        x, layers, whole = np.arange(float(len(self.years))), list(beneath), self.whole
        for colour, (label, values) in zip(SERIES, series.items(), strict=False):
            layers += [
                Line(x, np.where(whole, values, np.nan), label=label, colour=colour),
                Points(x[whole], values[whole], colour=colour),
                Points(x[~whole], values[~whole], hollow=True, colour=colour),
            ]
        names = tuple(f"{year:.0f}" for year in self.years)
        axis = Axis(
            "Year" if whole.all() else "Year (hollow: part of a year, not to be compared)",
            names=names,
        )
        return Figure("years", "Trend", axis, y, (*layers,))
