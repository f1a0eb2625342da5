"""Tables with a row for each sample, and the weights in them."""

import datetime as dt
from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed
from fisatpy.methods.old_bases import ReadsTables
from fisatpy.methods.preparation.base import Preparation
from fisatpy.model.method import method
from fisatpy.model.parameters import column, table
from fisatpy.model.tables import TableData
from fisatpy.model.units import TONNES, plain_unit
from fisatpy.science.arrays import Array


@method
class OnSampleTable(Preparation, ReadsTables):
    """A method that looks up each sample in a table, by its label or else by its date."""

    table: TableData = table("Table of samples")
    sample: str | None = column(
        "Sample",
        "label",
        "date",
        "month",
        "haul",
        help="The column with each sample's label or date.",
    )

    @cached_property
    def rows(self) -> list[int]:
        """The table's row for each sample of `before`."""
        name = self.column("sample")
        index: dict[Any, list[int]] = defaultdict(list)
        keys = zip(self.table.columns[name], self.table.texts(name), strict=True)
        for row, (cell, text) in enumerate(keys):
            index[text.strip().casefold()].append(row)
            if isinstance(cell, dt.date):
                index[cell].append(row)
                # A bare month is read as its 15th, while a pooled month has its fish's mean date.
                if cell.day == 15:
                    index[f"{cell:%Y-%m}"].append(row)
        samples = self.before.samples
        found = [index.get(s.label.strip().casefold()) or index.get(s.date, []) for s in samples]
        if missing := [s.label for s, rows in zip(samples, found, strict=True) if not rows]:
            raise FisatError(
                f"The table has no row for sample {listed(missing)}. Add its label or date under "
                f"“{name}”, or leave the sample out."
            )
        for sample, rows in zip(samples, found, strict=True):
            if len(rows) > 1:
                raise FisatError(
                    f"Rows {rows[0] + 1} and {rows[1] + 1} of the table both fit sample "
                    f"“{sample.label}”. Keep one, or give each sample a label of its own."
                )
        return [rows[0] for rows in found]

    def check_own_rows(self) -> None:
        """Two samples raised to one row's catch would count that catch twice."""
        first: dict[int, int] = {}
        for i, row in enumerate(self.rows):
            if first.setdefault(row, i) != i:
                labels = [self.before.samples[j].label for j in (first[row], i)]
                raise FisatError(
                    f"Samples {listed(labels)} both fit row {row + 1} of the table. Pool them "
                    "first, or give each a label and a row of its own."
                )

    def numbers(self, role: str, *, may_be_blank: bool = False) -> Array:
        """A number above zero for each sample, or NaN for an empty cell where that is allowed."""
        name = self.column(role)
        every = self.table.numbers(name, low=0, blank=np.nan)
        for row in self.rows:
            if every[row] == 0 or (np.isnan(every[row]) and not may_be_blank):
                raise self.table.refusal(name, row, "Enter a number above 0.")
        return every[self.rows]

    def kilograms(self, role: str, usual: str = "kg", *, may_be_blank: bool = False) -> Array:
        """As `numbers`. The column may be a rate, and is in `usual` if it gives no unit."""
        _, stroke, per = plain_unit(self.unit_of(role)).partition("/")
        tonnes = {usual: TONNES[usual]} | TONNES
        units = {f"{unit}{stroke}{per}": 1000 * size for unit, size in tonnes.items()}
        factor = self.factor(self.table, self.column(role), units)
        return factor * self.numbers(role, may_be_blank=may_be_blank)

    def groups(self, role: str) -> list[str]:
        """Each sample's gear, stratum or haul, as first spelt. With no such column, its label."""
        if not self.has(role):
            return [sample.label for sample in self.before.samples]
        name = self.column(role)
        texts = [text.strip() for text in self.table.texts(name)]
        for row in self.rows:
            if not texts[row]:
                raise self.table.refusal(name, row, f"Enter the {role}.")
        spelt: dict[str, str] = {}
        return [spelt.setdefault(texts[row].casefold(), texts[row]) for row in self.rows]

    def check_unused_rows(self) -> None:
        used, texts = set(self.rows), self.table.texts(self.column("sample"))
        unused = [
            text or f"row {row + 1}"
            for row, text in enumerate(texts)
            if row not in used and any(cells[row] for cells in self.table.columns.values())
        ]
        if unused:
            self.caution(
                "rows-without-sample",
                f"No length sample in use belongs to {listed(unused)} in the table, so the new "
                "data leave that out. To count it, add its amount to a row that has a like sample.",
            )
