"""The stretch of each axis that a figure shows."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fisatpy.model.figure import (
    Axis,
    Band,
    Boxes,
    Figure,
    Heatmap,
    Layer,
    Line,
    Notes,
    Points,
    Rule,
)
from fisatpy.science.arrays import Array

Range = tuple[float, float]


@dataclass(frozen=True)
class Ranges:
    """`right` is that of the right axis, or of a heat map's colours."""

    x: Range
    y: Range
    right: Range | None

    def joined(self, other: "Ranges") -> "Ranges":
        """The ranges that hold both these and the others."""
        right = _joined(self.right, other.right) if self.right and other.right else self.right
        return Ranges(_joined(self.x, other.x), _joined(self.y, other.y), right)


def _joined(one: Range, other: Range) -> Range:
    """Unless the other is so much wider that the one would be lost in it."""
    low, high = min(one[0], other[0]), max(one[1], other[1])
    return (low, high) if high - low < 3 * (one[1] - one[0]) else one


def ranges_of(figure: Figure) -> Ranges:
    left = [layer for layer in figure.layers if not layer.right]
    heatmap = heatmap_of(figure)
    right = None
    if heatmap is not None:
        right = colour_range(heatmap)
    elif figure.y_right is not None:
        on_right = (a for layer in figure.layers if layer.right for a in _coordinates(layer)[1])
        right = _range(figure.y_right, on_right, tight=False)
    tight = heatmap is not None
    return Ranges(
        _range(figure.x, (a for layer in figure.layers for a in _coordinates(layer)[0]), tight),
        _range(figure.y, (a for layer in left for a in _coordinates(layer)[1]), tight),
        right,
    )


def colour_range(heatmap: Heatmap) -> Range:
    low, high = _extremes([heatmap.z]) or (0.0, 1.0)
    return low, high if high > low else low + max(abs(low), 1.0)


def heatmap_of(figure: Figure) -> Heatmap | None:
    return next((layer for layer in figure.layers if isinstance(layer, Heatmap)), None)


def _coordinates(layer: Layer) -> tuple[list[Array], list[Array]]:
    match layer:
        case Line() | Points() | Notes() | Heatmap():
            return [layer.x], [layer.y]
        case Boxes():
            return [layer.x0, layer.x1], [layer.y0, layer.y1]
        case Band():
            return [layer.x], [layer.low, layer.high]
        case Rule():
            position = [np.array([layer.position])]
            return (position, []) if layer.vertical else ([], position)
    return [], []


def _extremes(arrays: Iterable[Array]) -> Range | None:
    numbers = np.concatenate([np.empty(0), *(array.ravel() for array in arrays)])
    numbers = numbers[np.abs(numbers) < 1e100]
    return (float(numbers.min()), float(numbers.max())) if len(numbers) else None


def _range(axis: Axis, arrays: Iterable[Array], tight: bool) -> Range:
    """Open ends are padded out to round numbers, so that an axis seldom moves during a drag."""
    if axis.low is not None and axis.high is not None and axis.low < axis.high:
        return axis.low, axis.high
    low, high = _extremes(arrays) or (0.0, 1.0)
    if axis.names:
        return min(low, -0.6), max(high, len(axis.names) - 0.4)
    low, high = (low if axis.low is None else axis.low), (high if axis.high is None else axis.high)
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-100):
        margin = 0.1 * abs(low) or 1.0
        return low - margin * (axis.low is None), max(low, high) + margin
    if tight:
        return low, high
    span = high - low
    step = round_step((high - low) / 12)
    return (
        math.floor((low - 0.025 * span) / step) * step if axis.low is None else low,
        math.ceil((high + 0.04 * span) / step) * step if axis.high is None else high,
    )


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is `least` or more."""
    power = 10.0 ** math.floor(math.log10(least))
    return next((n * power for n in (1, 2, 5) if n * power >= least), 10 * power)
