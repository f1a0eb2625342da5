"""The figures and the table of samples that have been separated into components."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fisatpy.messages import sentences
from fisatpy.methods.growth.timeline import Timeline, length_axis
from fisatpy.model.figure import (
    SERIES,
    Axis,
    Colour,
    Figure,
    Handle,
    Layer,
    Line,
    Notes,
    Points,
    bars,
)
from fisatpy.model.lengths import LengthData
from fisatpy.model.result import Column, Table
from fisatpy.science.arrays import Array
from fisatpy.science.modes.components import Component, separation_indices

STRIP = 0.82
"""Above this share of a sample's figure lies the row of squares that turns to another sample."""
HISTOGRAM = 0.42
"""Where points are plotted too, the histogram stays below this share."""


@dataclass(frozen=True)
class Separation:
    """One sample's components, with what to draw on its histogram and in a plot above that.

    `trouble` says why some mark gave no component.
    """

    components: tuple[Component, ...]
    on_histogram: tuple[Layer, ...] = ()
    above: tuple[Layer, ...] = ()
    above_label: str = ""
    trouble: str = ""


def colour_of(index: int) -> Colour:
    return SERIES[index % len(SERIES)]


def strip_positions(data: LengthData, count: int) -> Array:
    return np.interp(np.linspace(0.3, 0.97, count), (0, 1), data.limits[[0, -1]])


def sample_figure(
    data: LengthData,
    numbers: list[int],
    number: int,
    found: Separation,
    marks: Sequence[tuple[float, ...]],
    hint: str,
) -> Figure:
    counts, ends = data.counts_in_use[:, number - 1], data.limits[[0, -1]]
    top = counts.max() / (HISTOGRAM if found.above_label else 0.76)
    x = np.linspace(ends[0], ends[1], 300)
    layers: list[Layer] = [
        bars(data.midlengths, counts, 0.9 * data.width, colour="grey"),
        *found.on_histogram,
    ]
    for i, c in enumerate(found.components):
        z = (x - c.mean) / c.sd
        heights = c.size * data.width * np.exp(-(z**2) / 2) / (c.sd * np.sqrt(2 * np.pi))
        layers.append(Line(x, np.where(abs(z) < 3.5, heights, np.nan), colour=colour_of(i)))
    layers += [replace(layer, right=True) for layer in found.above]
    name = data.samples[number - 1].label[:24]
    layers.append(Notes(np.interp([0.12], (0, 1), ends), np.array([0.89 * top]), (name,)))
    if len(numbers) > 1:
        at, y = strip_positions(data, len(numbers)), np.full(len(numbers), 0.945 * top)
        is_shown = np.array(numbers) == number
        layers.append(Points(at, y, shape="square", hollow=True, size=11, colour="ink"))
        layers.append(Points(at[is_shown], y[is_shown], shape="square", size=11, colour="ink"))
        named = np.arange(len(numbers)) % -(-len(numbers) // 14) == 0
        texts = tuple(map(str, np.array(numbers)[named]))
        layers.append(Notes(at[named], y[named] - 0.125 * top, texts))
        hint = sentences(hint, "Click a square for another sample.")
    return Figure(
        "sample",
        "Sample",
        length_axis(data, *ends),
        Axis("Count", -0.04 * top, top),
        (*layers,),
        y_right=_axis_above(found) if found.above_label else None,
        handles=tuple(
            Handle(f"{i} {end}", length, -0.01 * top, "")
            for i, mark in enumerate(marks)
            for end, length in enumerate(mark)
        ),
        clickable=True,
        hint=hint,
    )


def _axis_above(found: Separation) -> Axis:
    """An axis that puts the points between the histogram and the strip."""
    y = np.concatenate([[0, 1], *(p.y for p in found.above if isinstance(p, Points))])
    low, high = np.nanmin(y), np.nanmax(y)
    return Axis(found.above_label, low - 1.35 * (high - low), high + 0.6 * (high - low))


def all_samples_figure(
    data: LengthData, found: dict[int, tuple[Component, ...]], shown: int, hint: str
) -> Figure:
    timeline = Timeline.of(data)
    rows = [
        (x, c.mean, c.sd, number)
        for x, (number, components) in zip(timeline.positions, found.items(), strict=True)
        for c in components
    ]
    x, means, sds, numbers = np.array(rows).reshape(-1, 4).T
    spread = np.column_stack([means - sds, means + sds, means * np.nan])
    layers = (
        timeline.histograms(),
        Line(x.repeat(3), spread.ravel(), width=1.5),
        Points(x, means, label="Mean ± sd"),
        Points(x[numbers == shown], means[numbers == shown], label="Sample shown", colour="red"),
    )
    y = length_axis(data, *data.limits[[0, -1]])
    return Figure("samples", "All samples", timeline.axis, y, layers, clickable=True, hint=hint)


def modes_table(data: LengthData, found: dict[int, tuple[Component, ...]]) -> Table:
    """The components, under the names by which the next analysis finds them."""
    samples = [data.samples[number - 1] for number, some in found.items() for _ in some]
    rows = [(n, c.mean, c.sd, c.size, c.mean_se) for n, some in found.items() for c in some]
    numbers, means, sds, sizes, errors = np.array(rows).T
    indices = np.concatenate([separation_indices(some) for some in found.values()])
    columns = (
        Column("sample", "Sample", numbers),
        Column("label", "Name", tuple(sample.label for sample in samples)),
        Column("mean", "Mean", means, data.unit),
        *([Column("mean_se", "SE", errors, data.unit)] if np.isfinite(errors).any() else []),
        Column("sd", "SD", sds, data.unit),
        Column("size", "Fish", sizes),
        Column("separation", "Separation", indices),
        Column("date", "Date", tuple(str(sample.date or "") for sample in samples)),
    )
    return Table("modes", "Components", columns)
