"""The area between a figure's axes."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QPainter, QTransform
from PySide6.QtWidgets import QSizePolicy

from fisatpy.model.figure import Handle, Layer
from fisatpy.plots.annotations import Annotator, Marks, within_reach
from fisatpy.plots.layers import Drawing, drawing_of
from fisatpy.plots.overrides import overrides_qt
from fisatpy.plots.ranges import Ranges
from fisatpy.plots.theme import LIGHT, Theme


@overrides_qt
class Canvas(pg.GraphicsWidget):
    """Paints the layers, and the annotations over them. Whoever changes them asks for a repaint."""

    def __init__(self, font: QFont, *, for_files: bool) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        # Over the ends of the ticks, so that it looks the same when it is painted alone.
        self.setZValue(1)
        self.ranges, self.marks = Ranges((0, 1), (0, 1), None), Marks()
        self._font, self._for_files, self._theme = font, for_files, LIGHT
        self._drawings: list[tuple[Layer, Drawing | None]] = []

    def show_layers(self, layers: Sequence[Layer], theme: Theme) -> None:
        """A layer that is the very one shown before is not made ready again."""
        ready = {id(old): made for old, made in self._drawings if theme is self._theme}
        self._theme = theme
        self._drawings = [
            (layer, ready.get(id(layer)) or drawing_of(layer, theme, for_files=self._for_files))
            for layer in layers
        ]

    def to_pixels(self, right: bool = False) -> QTransform:
        """The transform from the figure's coordinates, on the left or right axis, to pixels."""
        ranges, size = self.ranges, self.size()
        (x0, x1), (y0, y1) = ranges.x, (right and ranges.right) or ranges.y
        across, down = size.width() / (x1 - x0), size.height() / (y0 - y1)
        return QTransform(across, 0, 0, down, -x0 * across, -y1 * down)

    def pixel(self, x: float, y: float) -> QPointF:
        return self.to_pixels().map(QPointF(x, y))

    def coordinates(self, pixel: QPointF) -> tuple[float, float]:
        (x0, x1), (y0, y1), size = self.ranges.x, self.ranges.y, self.size()
        across, down = pixel.x() / max(size.width(), 1), pixel.y() / max(size.height(), 1)
        return x0 + across * (x1 - x0), y1 - down * (y1 - y0)

    def handle_pixel(self, handle: Handle) -> QPointF:
        return within_reach(self.pixel(handle.x, handle.y), self.rect())

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        area, transforms = self.rect(), (self.to_pixels(), self.to_pixels(right=True))
        painter.setClipRect(area)
        painter.fillRect(area, self._theme.colour("paper"))
        for layer, drawing in self._drawings:
            if drawing:
                painter.save()
                drawing(painter, transforms[layer.right])
                painter.restore()
        painter.setFont(self._font)
        layers = [layer for layer, _ in self._drawings]
        Annotator(painter, area, transforms, self._theme).paint(layers, self.marks)
