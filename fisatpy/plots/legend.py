"""The keys beside a plot: a legend above it, where it hides no data, and a colour bar."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QFont, QFontMetricsF, QPainter

from fisatpy.messages import render
from fisatpy.model.figure import Band, Heatmap, Layer, Line, Points, Rule
from fisatpy.plots.layers import BAND_ALPHA, SYMBOLS, colour_map
from fisatpy.plots.overrides import overrides_qt
from fisatpy.plots.theme import LIGHT, Theme

_SWATCH = 18
_MOST_ROWS = 4


@overrides_qt
class Legend(pg.GraphicsWidget):
    """Wraps onto more rows as needed. Unlike pyqtgraph's legend, it never reads text as HTML."""

    def __init__(self, font: QFont) -> None:
        super().__init__()
        self._font, self._metrics, self._theme = font, QFontMetricsF(font), LIGHT
        self._entries: list[tuple[Layer, QPointF]] = []
        self._shown: object = None

    def show_layers(self, layers: Sequence[Layer], width: float, theme: Theme) -> None:
        named = [layer for layer in layers if layer.label and not isinstance(layer, Heatmap)]
        wanted = ([(type(n), render(n.label), n.colour) for n in named], round(width), theme)
        if wanted == self._shown:
            return
        self._shown, self._theme, self._entries = wanted, theme, []
        line, x, row = round(self._metrics.height()) + 1, 0.0, 0
        for layer in named:
            needed = _SWATCH + 4 + self._metrics.horizontalAdvance(render(layer.label))
            if x and x + needed > width:
                x, row = 0.0, row + 1
            if row < _MOST_ROWS:
                self._entries.append((layer, QPointF(x, (row + 0.5) * line)))
            x += needed + 12
        self.setFixedHeight(min(row + 1, _MOST_ROWS) * line + 3 if named else 5)
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._font)
        baseline = (self._metrics.ascent() - self._metrics.descent()) / 2
        for layer, at in self._entries:
            self._swatch(painter, layer, at)
            painter.setPen(self._theme.colour("ink"))
            painter.drawText(at + QPointF(_SWATCH + 4, baseline), render(layer.label))

    def _swatch(self, painter: QPainter, layer: Layer, at: QPointF) -> None:
        theme = self._theme
        if isinstance(layer, Line | Rule):
            painter.setPen(
                theme.pen(layer.colour, 2, dashed=isinstance(layer, Rule) or layer.dashed)
            )
            painter.drawLine(at + QPointF(1, 0), at + QPointF(_SWATCH - 1, 0))
        elif isinstance(layer, Points):
            painter.save()
            painter.translate(at + QPointF(_SWATCH - 6, 0))
            fill = QBrush(theme.colour("paper" if layer.hollow else layer.colour))
            pen, symbol = theme.pen(layer.colour, 1.3), SYMBOLS[layer.shape]
            pg.graphicsItems.ScatterPlotItem.drawSymbol(painter, symbol, 9, pen, fill)
            painter.restore()
        else:
            colour = theme.colour(layer.colour, BAND_ALPHA if isinstance(layer, Band) else 255)
            painter.fillRect(QRectF(at.x() + 5, at.y() - 5, _SWATCH - 5, 10), colour)


@overrides_qt
class ColourBar(pg.GraphicsWidget):
    """The strip of a heat map's colours. The right axis beside it gives the scale."""

    def show_bar(self, shown: bool) -> None:
        if self.maximumWidth() != (18 if shown else 0):
            self.setFixedWidth(18 if shown else 0)

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        strip = self.rect().adjusted(8, 0, 0, 0)
        if strip.width() > 0:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QBrush(colour_map().getGradient(strip.bottomLeft(), strip.topLeft())))
            painter.drawRect(strip)
