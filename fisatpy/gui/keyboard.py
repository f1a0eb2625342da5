"""Working without a mouse: the order in which Tab goes, and a ring that shows where it is."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import (
    QApplication,
    QFormLayout,
    QLayout,
    QMenu,
    QMenuBar,
    QScrollArea,
    QSplitter,
    QWidget,
)

from fisatpy.plots.mouse import is_mouse_down
from fisatpy.plots.overrides import overrides_qt

_RING = 2


def controls_of(widget: QWidget) -> Iterator[QWidget]:
    """The controls that Tab can reach now, as they are laid out.

    Qt's own order is that in which they were made, and panels make theirs when first needed.
    """
    if not (widget.isVisible() and widget.isEnabled()):
        return
    if isinstance(widget, QScrollArea):
        inside = [content] if (content := widget.widget()) else []
    elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
        return
    elif isinstance(widget, QSplitter):
        inside = [part for part in map(widget.widget, range(widget.count())) if part]
    else:
        inside = list(_widgets_of(widget.layout()))
    for part in inside:
        yield from controls_of(part)


def _widgets_of(layout: QLayout | None) -> Iterator[QWidget]:
    items = [i for i in map(layout.itemAt, range(layout.count())) if i] if layout else []
    if isinstance(layout, QFormLayout):
        items.sort(key=lambda item: item.geometry().top())
    for item in items:
        yield from [widget] if (widget := item.widget()) else _widgets_of(item.layout())


def tab_through(controls: list[QWidget], forward: bool) -> bool:
    """Give the keyboard to the next of these controls, or to the one before."""
    if not controls:
        return False
    order, focus = controls if forward else controls[::-1], QApplication.focusWidget()
    here = (i for i, c in enumerate(order) if focus and (c is focus or c.isAncestorOf(focus)))
    reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
    order[(next(here, -1) + 1) % len(order)].setFocus(reason)
    return True


@overrides_qt
class FocusRing(QWidget):
    """Lies on the edge of a control until that loses the keyboard."""

    def __init__(self, control: QWidget) -> None:
        super().__init__(control)
        self._control = control
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        control.installEventFilter(self)
        self._fit()
        self.show()

    def _fit(self) -> None:
        edge = self._control.rect()
        self.setGeometry(edge)
        self.setMask(QRegion(edge) - QRegion(edge.adjusted(_RING, _RING, -_RING, -_RING)))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), self.palette().link())
        painter.end()


def move_focus_ring(old: QWidget | None, new: QWidget | None) -> None:
    """Qt's own mark is faint on a button, and missing on a figure or a table."""
    for ring in old.findChildren(FocusRing) if isinstance(old, QWidget) else ():
        ring.hide()
        ring.deleteLater()
    if new is None or isinstance(new, QMenu | QMenuBar):
        return
    uses_keys = new.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
    if uses_keys and not is_mouse_down():
        FocusRing(new)
