"""A figure that answers the mouse and the keyboard."""

from dataclasses import replace

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from fisatpy.model.figure import Figure, Handle
from fisatpy.plots.annotations import HANDLE_RADIUS, Marks
from fisatpy.plots.mouse import is_mouse_down
from fisatpy.plots.overrides import overrides_qt
from fisatpy.plots.ranges import Range, Ranges, heatmap_of, ranges_of
from fisatpy.plots.view import FigureView

_REACH = HANDLE_RADIUS + 4
_ARROWS = {
    int(Qt.Key.Key_Left): (-1, 0),
    int(Qt.Key.Key_Right): (1, 0),
    int(Qt.Key.Key_Up): (0, 1),
    int(Qt.Key.Key_Down): (0, -1),
}


@overrides_qt
class InteractiveFigure(FigureView):
    """Reports gestures in the figure's own coordinates. The wheel zooms the x axis."""

    handle_dragged = Signal(str, float, float)
    range_swept = Signal(float, float)
    gesture_ended = Signal()
    point_clicked = Signal(int)
    clicked = Signal(float, float)
    nudged = Signal(int, int, bool)

    def __init__(self) -> None:
        self._pressed: QPointF | None = None
        self._dragging = False
        self._held: Handle | None = None
        self._grip = QPointF()
        self._sweep_from = 0.0
        self._sweep: Range | None = None
        self._zoom: Range | None = None
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._settling = QTimer(self, singleShot=True, interval=150)
        """Runs while the figure follows a drag."""
        self._settling.timeout.connect(self._settle_axes)

    def show_figure(self, figure: Figure) -> None:
        if self.figure is None or (figure.name, figure.x) != (self.figure.name, self.figure.x):
            self._zoom = None
        if figure is not self.figure:
            if is_mouse_down() and _is_alike(figure, self.figure):
                self._settling.start()
            else:
                self._settling.stop()
        super().show_figure(figure)

    def _settle_axes(self) -> None:
        if is_mouse_down():
            self._settling.start()
        else:
            self.redraw()

    def position_of(self, x: float, y: float) -> QPoint:
        """The widget's pixel at the figure's (x, y)."""
        return QPoint(self.mapFromScene(self.canvas.mapToScene(self.canvas.pixel(x, y))))

    def ranges_shown(self, figure: Figure) -> Ranges:
        # Axes that moved under a drag would make the handle run away from the mouse.
        ranges = self.ranges if self._dragging else ranges_of(figure)
        if self._settling.isActive():
            # Nor do axes shrink while a drag goes on elsewhere, so it is the data that move.
            ranges = ranges.joined(self.ranges)
        return replace(ranges, x=self._zoom) if self._zoom else ranges

    def marks(self, figure: Figure) -> Marks:
        held = self._held
        handles = tuple(held if held and h.name == held.name else h for h in figure.handles)
        return Marks(handles, self._sweep or self._span())

    def _span(self) -> Range | None:
        """The stretch of the chosen points, with a margin for gripping its edges."""
        picker = self.figure.picker if self.figure else None
        if picker is None or not len(chosen := picker.x[picker.mask]):
            return None
        low, high = float(chosen.min()), float(chosen.max())
        margin = 0.03 * (self.ranges.x[1] - self.ranges.x[0])
        before = max([low - margin, *((low + picker.x[picker.x < low]) / 2)])
        return before, min([high + margin, *((high + picker.x[picker.x > high]) / 2)])

    def _pixel(self, event: QMouseEvent | QWheelEvent) -> QPointF:
        return QPointF(self.canvas.mapFromScene(self.mapToScene(event.position().toPoint())))

    def _handle_at(self, pixel: QPointF) -> Handle | None:
        handles = self.figure.handles if self.figure else ()
        return next(
            (h for h in handles if _apart(self.canvas.handle_pixel(h), pixel) <= _REACH), None
        )

    def _point_at(self, pixel: QPointF) -> int | None:
        picker = self.figure.picker if self.figure else None
        points = zip(picker.x.tolist(), picker.y.tolist(), strict=True) if picker else ()
        to_pixels = self.canvas.to_pixels()
        gaps = [_apart(to_pixels.map(QPointF(x, y)), pixel) for x, y in points]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= _REACH else None

    def _far_edge(self, pixel: QPointF) -> float | None:
        """If the pixel is on one edge of the chosen range, the other edge."""
        span = self._span()
        for near, far in (span, span[::-1]) if span else ():
            if abs(self.canvas.pixel(near, 0).x() - pixel.x()) <= 5:
                return far
        return None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = self._pixel(event)
        is_inside = self.canvas.rect().adjusted(-_REACH, -_REACH, _REACH, _REACH).contains(pixel)
        if event.button() != Qt.MouseButton.LeftButton or not is_inside:
            return
        self._pressed, self._held = pixel, self._handle_at(pixel)
        if self._held:
            self._grip = self.canvas.handle_pixel(self._held) - pixel
        edge = self._far_edge(pixel)
        self._sweep_from = self.canvas.coordinates(pixel)[0] if edge is None else edge

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._zoom and self._point_at(self._pixel(event)) is None:
            self._zoom = None
            self.redraw()
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = self._pixel(event)
        if self._pressed is None or self.figure is None:
            self.viewport().setCursor(self._cursor_at(pixel))
            return
        slack = 2 if self._held else QApplication.startDragDistance()
        self._dragging = self._dragging or _apart(pixel, self._pressed) >= slack
        if not self._dragging:
            return
        x = self.canvas.coordinates(pixel)[0]
        if self._held:
            x, y = self.canvas.coordinates(pixel + self._grip)
            self._held = replace(self._held, x=x, y=y)
            self.handle_dragged.emit(self._held.name, x, y)
        elif self.figure.picker:
            self._sweep = (min(x, self._sweep_from), max(x, self._sweep_from))
            self.range_swept.emit(*self._sweep)
        elif self._zoom:
            self._zoom_to(*(end + self._sweep_from - x for end in self._zoom))
        self.show_marks(self.marks(self.figure))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or event.button() != Qt.MouseButton.LeftButton:
            return
        was_click, pixel = not self._dragging and not self._held, self._pressed
        self._pressed, self._dragging, self._held, self._sweep = None, False, None, None
        if was_click and (index := self._point_at(pixel)) is not None:
            self.point_clicked.emit(index)
        elif was_click and self.figure and self.figure.clickable:
            self.clicked.emit(*self.canvas.coordinates(pixel))
        self.gesture_ended.emit()
        self.redraw()

    def _cursor_at(self, pixel: QPointF) -> Qt.CursorShape:
        if self._handle_at(pixel):
            return Qt.CursorShape.OpenHandCursor
        if self._point_at(pixel) is not None or (self.figure and self.figure.clickable):
            return Qt.CursorShape.PointingHandCursor
        is_edge = self._far_edge(pixel) is not None
        return Qt.CursorShape.SizeHorCursor if is_edge else Qt.CursorShape.ArrowCursor

    def wheelEvent(self, event: QWheelEvent) -> None:
        x, scale = (
            self.canvas.coordinates(self._pixel(event))[0],
            0.998 ** event.angleDelta().y(),
        )
        self._zoom_to(*(x + (end - x) * scale for end in self.ranges.x))

    def _zoom_to(self, low: float, high: float) -> None:
        if self.figure is None:
            return
        first, last = ranges_of(self.figure).x
        span = max(high - low, (last - first) / 200)
        low = min(max(low, first), last - span)
        self._zoom = (low, low + span) if span < last - first else None
        self.redraw()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.nudged.emit(*_ARROWS[event.key()], shift)
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS and not event.isAutoRepeat():
            self.gesture_ended.emit()


def _is_alike(new: Figure, old: Figure | None) -> bool:
    """Whether one can keep the other's axes. A heat map must fill its own."""
    if old is None or heatmap_of(new) is not None or new.x.names or new.y.names:
        return False
    return (new.title, new.x.label, new.y.label) == (old.title, old.x.label, old.y.label)


def _apart(a: QPointF, b: QPointF) -> float:
    return float(((a.x() - b.x()) ** 2 + (a.y() - b.y()) ** 2) ** 0.5)
