"""How each kind of layer is painted.

pyqtgraph's own curve, scatter and bar items style, bound and hit-test every element, which costs
several times the painting. A drag cannot spare that, so layers use its array helpers directly.
"""

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol, renderSymbol
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QImage,
    QPainter,
    QPainterPath,
    QPen,
    QPixmap,
    QPolygonF,
    QTransform,
)

from fisatpy.model.figure import Band, Boxes, Heatmap, Layer, Line, Points
from fisatpy.plots.ranges import colour_range
from fisatpy.plots.theme import Theme
from fisatpy.science.arrays import Array

SYMBOLS = {"circle": "o", "square": "s", "diamond": "d", "triangle": "t1"}
BAND_ALPHA = 60

Drawing = Callable[[QPainter, QTransform], None]
"""Paints a layer, given the transform from its data to the painter's coordinates."""

_SMOOTH = QPainter.RenderHint.Antialiasing
_NO_PEN = Qt.PenStyle.NoPen


@cache
def colour_map() -> Any:
    return pg.colormap.get("viridis")


def drawing_of(layer: Layer, theme: Theme, *, for_files: bool) -> Drawing | None:
    """A layer made ready to paint, or None if it is an annotation. Files get no short cuts."""
    match layer:
        case Line():
            pen = theme.pen(layer.colour, layer.width, dashed=layer.dashed)
            is_plain = for_files or layer.dashed or pen.widthF() > 3
            return (_line if is_plain else _hairlines)(_runs(layer.x, layer.y), pen)
        case Points():
            return _points(layer, theme, for_files)
        case Boxes():
            return _boxes(layer, theme)
        case Band():
            return _band(layer, theme)
        case Heatmap():
            return _heatmap(layer, theme)
    return None


def _finite(*arrays: Array) -> Array:
    stacked = np.array(arrays)
    is_known = np.isfinite(stacked)
    return stacked if is_known.all() else stacked[:, is_known.all(axis=0)]


def _polygon(x: Array, y: Array) -> QPolygonF:
    return pg.functions.arrayToQPolygonF(x, y) if len(x) else QPolygonF()


def _stretches(numbers: Array) -> list[slice]:
    """The stretches of two points or more between the gaps."""
    gaps = [-1, *np.flatnonzero(~np.isfinite(numbers)).tolist(), len(numbers)]
    return [slice(gap + 1, end) for gap, end in pairwise(gaps) if end - gap > 2]


def _runs(x: Array, y: Array) -> list[QPolygonF]:
    return [_polygon(x[run], y[run]) for run in _stretches(x + y)]


def _line(runs: list[QPolygonF], pen: QPen) -> Drawing:
    def paint(painter: QPainter, to_pixels: QTransform) -> None:
        painter.setRenderHint(_SMOOTH)
        painter.setPen(pen)
        for run in runs:
            painter.drawPolyline(to_pixels.map(run))

    return paint


def _hairlines(runs: list[QPolygonF], pen: QPen) -> Drawing:
    """A few hairlines side by side: Qt draws them far faster than one wide line."""
    spread = max(pen.widthF() - 1, 0) / 2
    pen.setWidthF(0)
    # From corner to corner of a triangle, and to its middle if that would stay hollow.
    moves = ((0, -1), (-1, 1.5), (2, 0), (-1, -0.5))[: 3 + (spread > 0.6)]

    def paint(painter: QPainter, to_pixels: QTransform) -> None:
        painter.setRenderHint(_SMOOTH)
        painter.setPen(pen)
        lines = [to_pixels.map(run) for run in runs]
        step = spread / painter.device().devicePixelRatioF()
        for right, down in moves:
            painter.translate(right * step, down * step)
            for line in lines:
                painter.drawPolyline(line)

    return paint


def _points(layer: Points, theme: Theme, for_files: bool) -> Drawing:
    centres = _polygon(*_finite(layer.x, layer.y))
    colours = theme.colours[layer.colour], theme.colours["paper" if layer.hollow else layer.colour]
    symbol = SYMBOLS[layer.shape], layer.size, *colours, 1.3 * theme.pen_scale

    def paint_shapes(painter: QPainter, to_pixels: QTransform) -> None:
        painter.setRenderHint(_SMOOTH)
        style = _style(*symbol)
        for centre in to_pixels.map(centres).toList():
            painter.save()
            painter.translate(centre)
            drawSymbol(painter, *style)
            painter.restore()

    def paint_stamps(painter: QPainter, to_pixels: QTransform) -> None:
        stamp = _stamp(symbol, painter.device().devicePixelRatioF())
        half = stamp.deviceIndependentSize().width() / 2
        painter.translate(QPointF(-half, -half))
        for centre in to_pixels.map(centres).toList():
            painter.drawPixmap(centre, stamp)

    return paint_shapes if for_files else paint_stamps


def _style(shape: str, size: float, outline: str, fill: str, width: float) -> tuple[Any, ...]:
    return shape, size, pg.mkPen(outline, width=width), QBrush(QColor(fill))


@cache
def _stamp(symbol: tuple[str, float, str, str, float], pixel_ratio: float) -> QPixmap:
    return QPixmap.fromImage(renderSymbol(*_style(*symbol), dpr=pixel_ratio))


def _boxes(layer: Boxes, theme: Theme) -> Drawing:
    corners = _finite(layer.x0, layer.y0, layer.x1, layer.y1)
    rectangles = PrimitiveArray(QRectF, 4)
    rectangles.resize(corners.shape[1])
    fields = rectangles.ndarray().T
    fields[:2], fields[2:] = np.minimum(corners[:2], corners[2:]), abs(corners[2:] - corners[:2])

    def paint(painter: QPainter, to_pixels: QTransform) -> None:
        painter.setTransform(to_pixels, True)
        painter.setPen(_NO_PEN)
        painter.setBrush(theme.colour(layer.colour))
        if len(rectangles):
            painter.drawRects(*rectangles.drawargs())

    return paint


def _band(layer: Band, theme: Theme) -> Drawing:
    x, low, high = layer.x, layer.low, layer.high
    # One shape, so that stretches which overlap are no darker than the rest.
    outline = QPainterPath()
    outline.setFillRule(Qt.FillRule.WindingFill)
    for run in _stretches(x + low + high):
        outline.addPolygon(
            _polygon(np.append(x[run], x[run][::-1]), np.append(low[run], high[run][::-1]))
        )
        outline.closeSubpath()

    def paint(painter: QPainter, to_pixels: QTransform) -> None:
        painter.setPen(_NO_PEN)
        painter.setBrush(theme.colour(layer.colour, BAND_ALPHA))
        painter.drawPath(to_pixels.map(outline))

    return paint


def _heatmap(layer: Heatmap, theme: Theme) -> Drawing:
    x, y, (low, high) = layer.x, layer.y, colour_range(layer)
    shares = np.nan_to_num((layer.z.T - low) / (high - low))
    pixels = _palette()[(256 * shares).clip(0, 255).astype(int)]
    pixels[np.isnan(layer.z.T)] = 0
    image = pg.functions.ndarray_to_qimage(pixels.copy("C"), QImage.Format.Format_RGBA8888).copy()
    dx, dy = (np.ptp(v) / (len(v) - 1) if len(v) > 1 else 1.0 for v in (x, y))
    area = QRectF(x[0] - dx / 2, y[0] - dy / 2, dx * len(x), dy * len(y))
    contours = _line(_contours(layer), pg.mkPen(255, 255, 255, 210, width=theme.pen_scale))

    def paint(painter: QPainter, to_pixels: QTransform) -> None:
        painter.save()
        painter.setTransform(to_pixels, True)
        painter.drawImage(area, image)
        painter.restore()
        contours(painter, to_pixels)

    return paint


@cache
def _palette() -> Any:
    return colour_map().getLookupTable(nPts=256, alpha=True)


def _contours(layer: Heatmap) -> list[QPolygonF]:
    import contourpy

    if not layer.contours or min(layer.z.shape) < 2:
        return []
    separate = contourpy.LineType.Separate
    tracer = contourpy.contour_generator(layer.x, layer.y, layer.z.T, line_type=separate)
    lines: list[Any] = [line for level in layer.contours for line in tracer.lines(level)]
    return [_polygon(*line.T) for line in lines]
