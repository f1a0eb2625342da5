"""The widget that draws a figure description."""

import math

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent

from fisatpy.messages import render
from fisatpy.model.figure import Axis, Figure
from fisatpy.plots.annotations import Marks
from fisatpy.plots.axes import FigureAxis
from fisatpy.plots.canvas import Canvas
from fisatpy.plots.legend import ColourBar, Legend
from fisatpy.plots.overrides import overrides_qt
from fisatpy.plots.ranges import Ranges, heatmap_of, ranges_of
from fisatpy.plots.theme import LIGHT, Theme, theme_of


@overrides_qt
class FigureView(pg.GraphicsView):
    """Follows the window's colours, unless `for_files`."""

    figure: Figure | None = None

    def __init__(self, *, for_files: bool = False) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._for_files = for_files
        self.file_theme = LIGHT
        self._drawn_theme: Theme | None = None

        font = self.font()
        if for_files:
            font.setPixelSize(11)
        self.canvas = Canvas(font, for_files=for_files)
        self._legend, self._bar = Legend(font), ColourBar()
        self._left, self._bottom, self._right = (
            FigureAxis(s, font) for s in ("left", "bottom", "right")
        )
        self._layout = pg.GraphicsLayout()
        self._margin = 0
        self._layout.setSpacing(0)
        self._layout.addItem(self._legend, 0, 1, colspan=3)
        for column, part in enumerate((self._left, self.canvas, self._bar, self._right)):
            self._layout.addItem(part, 1, column)
        self._layout.addItem(self._bottom, 2, 1)
        self._layout.layout.setColumnStretchFactor(1, 100)
        self._layout.layout.setRowStretchFactor(1, 100)
        self.setCentralItem(self._layout)
        self.setBackground(self.theme.colour("paper"))

    @property
    def theme(self) -> Theme:
        if self._for_files:
            return self.file_theme
        return theme_of(self.palette(), self.devicePixelRatioF())

    def show_figure(self, figure: Figure) -> None:
        if figure is not self.figure:
            self.figure = figure
            if self.accessibleName() != (title := render(figure.title)):
                self.setAccessibleName(title)
                self.setAccessibleDescription(render(figure.hint))
            self.redraw()

    def redraw(self) -> None:
        if self.figure is None:
            return
        figure, theme = self.figure, self.theme
        if theme is not self._drawn_theme:
            self.setBackground(theme.colour("paper"))
        self._drawn_theme, self.canvas.ranges = theme, self.ranges_shown(figure)
        self._draw_frame(figure, theme)
        self.canvas.show_layers(figure.layers, theme)
        self.show_marks(self.marks(figure))

    def show_marks(self, marks: Marks) -> None:
        self.canvas.marks = marks
        # Asked through the scene, this would be painted in a pass of its own after the widgets'.
        self.viewport().update(self.canvas.geometry().toAlignedRect())

    @property
    def ranges(self) -> Ranges:
        return self.canvas.ranges

    def ranges_shown(self, figure: Figure) -> Ranges:
        return ranges_of(figure)

    def marks(self, figure: Figure) -> Marks:
        return Marks()

    def settle(self) -> None:
        """Lay everything out now, as the event loop would before painting."""
        self._layout.layout.activate()

    def _draw_frame(self, figure: Figure, theme: Theme) -> None:
        heatmap, ranges = heatmap_of(figure), self.ranges
        right = Axis(heatmap.label) if heatmap else figure.y_right
        width, height = self.width() - (130 if right else 70), self.height() - 60
        self._left.show_axis(figure.y, ranges.y, height, theme)
        self._bottom.show_axis(figure.x, ranges.x, width, theme)
        self._right.show_axis(right, ranges.right or (0, 1), height, theme)
        margin = 12 if right else max(12, 6 * math.ceil((self._bottom.overhang + 3) / 6))
        if margin != self._margin:
            self._margin = margin
            self._layout.setContentsMargins(3, 3, margin, 3)
        self._bar.show_bar(heatmap is not None)
        self._legend.show_layers(
            figure.layers, self.width() - self._left.maximumWidth() - 15, theme
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        """While only the canvas changes, as in a drag, it is painted without the scene."""
        area = self.canvas.geometry()
        if self.figure is None or not area.contains(event.rect()):
            super().paintEvent(event)
            return
        with QPainter(self.viewport()) as painter:
            painter.translate(area.topLeft())
            self.canvas.paint(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.redraw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.figure is not None:
            self.redraw()
