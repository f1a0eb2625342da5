"""What is drawn over a plot at a fixed size: rules, notes, handles and the picked range."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter, QTransform

from fisatpy.messages import render
from fisatpy.model.figure import Handle, Layer, Notes, Rule
from fisatpy.plots.ranges import Range
from fisatpy.plots.theme import Theme

HANDLE_RADIUS = 7


@dataclass(frozen=True)
class Marks:
    """What the mouse can take hold of."""

    handles: tuple[Handle, ...] = ()
    span: Range | None = None


def within_reach(at: QPointF, area: QRectF) -> QPointF:
    """Where a handle is drawn: inside the plot, whatever the axes show."""
    return QPointF(min(max(at.x(), 4), area.width() - 4), min(max(at.y(), 4), area.height() - 4))


class Annotator:
    """One painting of an area, whose `transforms` are those of the left and the right axis."""

    def __init__(
        self, painter: QPainter, area: QRectF, transforms: Sequence[QTransform], theme: Theme
    ) -> None:
        self._painter, self._area, self._transforms, self._theme = painter, area, transforms, theme
        self._metrics = QFontMetricsF(painter.font())
        self._line = self._metrics.height()
        self._taken: list[QRectF] = []

    def paint(self, layers: Sequence[Layer], marks: Marks) -> None:
        if marks.span is not None:
            self._paint_span(marks.span)
        rules = [(layer, self._paint_rule(layer)) for layer in layers if isinstance(layer, Rule)]
        for rule, start in rules:
            if rule.text and self._area.adjusted(-1, -1, 1, 1).contains(start):
                corner = start + QPointF(3, 0 if rule.vertical else -self._line - 2)
                colour = "muted" if rule.colour == "grey" else rule.colour
                self._write(render(rule.text), colour, self._downwards(corner))
        for layer in layers:
            if isinstance(layer, Notes):
                self._paint_notes(layer)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for handle in marks.handles:
            self._paint_handle(handle)

    def _pixel(self, x: float, y: float, right: bool = False) -> QPointF:
        return self._transforms[right].map(QPointF(x, y))

    def _paint_span(self, span: Range) -> None:
        left, right = (self._pixel(x, 0).x() for x in span)
        stretch = QRectF(left, 0, right - left, self._area.height())
        self._painter.fillRect(stretch, self._theme.colour("sky", 36))

    def _paint_rule(self, rule: Rule) -> QPointF:
        at, area = self._pixel(rule.position, rule.position, rule.right), self._area
        line = QLineF(0, at.y(), area.width(), at.y())
        if rule.vertical:
            line = QLineF(at.x(), 0, at.x(), area.height())
        self._painter.setPen(self._theme.pen(rule.colour, dashed=True))
        self._painter.drawLine(line)
        return line.p1()

    def _paint_notes(self, notes: Notes) -> None:
        for x, y, text in zip(notes.x, notes.y, map(render, notes.texts), strict=False):
            if self._area.contains(at := self._pixel(x, y, notes.right)):
                # A note that moved far from its point would seem to be another point's.
                width, line = self._metrics.horizontalAdvance(text) + 4, self._line
                above, below = (-width / 2, -line - 6), (-width / 2, 6)
                places = above, (6, -line / 2), (-width - 6, -line / 2), below
                self._write(text, "ink", (at + QPointF(*place) for place in places))

    def _paint_handle(self, handle: Handle) -> None:
        at = within_reach(self._pixel(handle.x, handle.y), self._area)
        self._painter.setPen(self._theme.pen("paper", 2))
        self._painter.setBrush(self._theme.colour("red"))
        self._painter.drawEllipse(at, HANDLE_RADIUS, HANDLE_RADIUS)
        if handle.label:
            corner = at + QPointF(HANDLE_RADIUS + 2, -self._line - 1)
            self._write(render(handle.label), "red", self._downwards(corner))

    def _downwards(self, corner: QPointF) -> Iterator[QPointF]:
        top = max(corner.y(), 0)
        return (QPointF(corner.x(), top + row * (self._line + 1)) for row in range(6))

    def _write(self, text: str, colour: str, corners: Iterable[QPointF]) -> None:
        """Write inside the plot, at the first of these places that is clear of earlier texts."""
        area, painter, height = self._area, self._painter, self._line
        width = self._metrics.horizontalAdvance(text) + 4
        for corner in corners:
            x = max(min(corner.x(), area.width() - width), 0)
            place = QRectF(x, max(min(corner.y(), area.height() - height), 0), width, height)
            if not any(map(place.intersects, self._taken)):
                self._taken.append(place)
                painter.fillRect(place, self._theme.colour("paper", 205))
                painter.setPen(self._theme.colour(colour))
                painter.drawText(QPointF(x + 2, place.top() + self._metrics.ascent()), text)
                return
