"""Edits to length data, each giving a new data set."""

import datetime as dt
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import msg
from fisatpy.model.lengths import LengthData, Sample
from fisatpy.science.arrays import Array


def blank_lengths(first_midlength: float, width: float, classes: int, unit: str) -> LengthData:
    return LengthData(
        first_midlength - width / 2, width, np.zeros((classes, 1)), (Sample(_label(0)),), unit
    )


def with_counts(data: LengthData, row: int, column: int, block: Array) -> LengthData:
    """Write a block of counts from (row, column), adding classes and samples as it needs."""
    rows, columns = row + block.shape[0], column + block.shape[1]
    data = with_samples_added(data, max(columns - len(data.samples), 0))
    data = with_classes_added(data, above=max(rows - len(data.counts), 0))
    counts = data.counts.copy()
    counts[row:rows, column:columns] = block
    return _recounted(data, counts)


def with_counts_cleared(data: LengthData, cells: Collection[tuple[int, int]]) -> LengthData:
    counts = data.counts.copy()
    for cell in cells:
        counts[cell] = 0
    return _recounted(data, counts)


def with_dates(data: LengthData, dates: dict[int, dt.date | None]) -> LengthData:
    """Date some samples, by column. A label that only repeated the old date follows the new one."""
    data = with_samples_added(data, max(max(dates) + 1 - len(data.samples), 0))
    samples = list(data.samples)
    for column, date in dates.items():
        old = samples[column]
        label = str(date) if date and old.label in (str(old.date), _label(column)) else old.label
        samples[column] = replace(old, label=label, date=date)
    data = replace(data, samples=tuple(samples))
    return settled(data, "undated-sample") if all(sample.date for sample in samples) else data


def with_sample_changed(data: LengthData, columns: Collection[int], **changes: Any) -> LengthData:
    samples = (replace(s, **changes) if i in columns else s for i, s in enumerate(data.samples))
    return replace(data, samples=tuple(samples))


def with_samples_added(data: LengthData, count: int) -> LengthData:
    new = (Sample(_label(len(data.samples) + i)) for i in range(count))
    counts = np.pad(data.counts, ((0, 0), (0, count)))
    return replace(data, counts=counts, samples=(*data.samples, *new))


def without_samples(data: LengthData, columns: Collection[int]) -> LengthData:
    kept = [i for i in range(len(data.samples)) if i not in columns]
    if not kept:
        raise FisatError("A data set needs at least one sample. Remove the data set instead.")
    return _recounted(data, data.counts[:, kept], samples=tuple(data.samples[i] for i in kept))


def with_classes_added(data: LengthData, *, below: int = 0, above: int = 0) -> LengthData:
    if above and data.plus_group:
        raise FisatError("The last class is a plus group, so no class can follow it.")
    return replace(
        data,
        lower_limit=round(data.lower_limit - below * data.width, 9),
        counts=np.pad(data.counts, ((below, above), (0, 0))),
        left_out=tuple(row + below for row in data.left_out),
    )


def without_classes(data: LengthData, rows: Collection[int]) -> LengthData:
    kept = [row for row in range(len(data.counts)) if row not in rows]
    if not kept:
        raise FisatError("A data set needs at least one class. Remove the data set instead.")
    if kept[-1] - kept[0] + 1 != len(kept):
        raise FisatError(
            "Classes must follow one another, so only the first or last ones can be removed. "
            "Leave a middle class out instead."
        )
    return replace(
        data,
        lower_limit=float(data.limits[kept[0]]),
        counts=data.counts[kept],
        left_out=tuple(row - kept[0] for row in data.left_out if row in kept),
        plus_group=data.plus_group and kept[-1] == len(data.counts) - 1,
    )


def with_classes_included(data: LengthData, rows: Collection[int], included: bool) -> LengthData:
    left_out = set(data.left_out) - set(rows) if included else {*data.left_out, *rows}
    return replace(data, left_out=tuple(sorted(left_out)))


def regrouped(data: LengthData, classes_joined: int) -> LengthData:
    """Join each run of `classes_joined` classes into one, starting from the first."""
    if data.left_out:
        raise FisatError("Some classes are left out. Include or remove them before regrouping.")
    starts = np.arange(0, len(data.counts), classes_joined)
    counts = np.add.reduceat(data.counts, starts, axis=0)
    return replace(data, width=round(data.width * classes_joined, 9), counts=counts)


def settled(data: LengthData, *codes: str) -> LengthData:
    """The data without the cautions that the user has now dealt with."""
    return replace(data, cautions=tuple(c for c in data.cautions if c.code not in codes))


def _recounted(data: LengthData, counts: Array, **changes: Any) -> LengthData:
    data = replace(data, counts=counts, **changes)
    return settled(data, "empty-sample") if counts.any(axis=0).all() else data


def _label(column: int) -> str:
    return msg("Sample {number}", number=column + 1)
