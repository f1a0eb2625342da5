"""Using the window as a person does: by mouse and keyboard events."""

import time

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QMainWindow,
    QMessageBox,
    QTabBar,
    QWidget,
)

from fisatpy.gui.window import MainWindow

LEFT = Qt.MouseButton.LeftButton


def open_window():
    window = MainWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.setGeometry(0, 0, 1366, 745)
    window.show()
    window.activateWindow()
    settle()
    return window


def settle():
    for _ in range(3):
        QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def finish_jobs(window):
    deadline = time.monotonic() + 300
    while window.document.jobs.is_busy and time.monotonic() < deadline:
        time.sleep(0.005)
        QApplication.processEvents()
    settle()


def click(widget, at=None):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(widget, LEFT, pos=at or widget.rect().center())
    settle()


def double_click(widget, at):
    """QTest's own leaves the button down, for every test that follows."""
    QTest.mouseDClick(widget, LEFT, pos=at)
    QTest.mouseRelease(widget, LEFT, pos=at)


def click_cell(view, row, column=0):
    index = view.model().index(row, column)
    view.scrollTo(index)
    click(view.viewport(), view.visualRect(index).center())


def click_tab(tabs, title):
    titles = [tabs.tabText(i) for i in range(tabs.count())]
    click(tabs, tabs.tabRect(titles.index(title)).center())


def click_tool(window, action):
    click(window.menus.toolbar.widgetForAction(action))


def panel(window, key):
    """Bring a panel to the front by clicking its tab."""
    found = window.workspace.panels[key]
    for tabs in window.workspace.findChildren(QTabBar):
        if tabs.isVisible() and found.title in map(tabs.tabText, range(tabs.count())):
            click_tab(tabs, found.title)
            break
    return found


def click_point(figure, x, y):
    click(figure.viewport(), figure.position_of(x, y))


def drag(figure, start, end, during=None, steps=4):
    """Drag between two (x, y) points of a figure, calling `during` after each move."""
    first, last = figure.position_of(*start), figure.position_of(*end)
    QTest.mousePress(figure.viewport(), LEFT, pos=first)
    for step in range(1, steps + 1):
        QTest.mouseMove(figure.viewport(), first + QPoint(last - first) * step / steps)
        settle()
        if during:
            during()
    QTest.mouseRelease(figure.viewport(), LEFT, pos=last)
    settle()


def handle(figure, name):
    return next((h.x, h.y) for h in figure.figure.handles if h.name == name)


def type_into(entry, text):
    click(entry, QPoint(5, entry.height() // 2))
    entry.selectAll()
    QTest.keyClick(entry, Qt.Key.Key_Delete)
    QTest.keyClicks(entry, text)
    QTest.keyClick(entry, Qt.Key.Key_Return)
    settle()


def choose(menu, text):
    """Click the entry of a menu whose text starts so."""
    menu.popup(QPoint(100, 100))
    entry = next(a for a in menu.actions() if a.text().replace("&", "").startswith(text))
    click(menu, menu.actionGeometry(entry).center())


def message_shown(window):
    """The text of the open message box, which is then dismissed."""
    box = next(box for box in window.findChildren(QMessageBox) if box.isVisible())
    text = box.text()
    click(box.buttons()[0])
    return text


def when_modal(act):
    """Call `act` on the next modal dialog, which blocks whatever opened it."""

    def look():
        if dialog := QApplication.activeModalWidget():
            act(dialog)
        else:
            QTimer.singleShot(10, look)

    QTimer.singleShot(0, look)


def answer_dialog(**answers):
    def fill(dialog):
        for name, text in answers.items():
            control = dialog.controls[name]
            (control.setCurrentText if isinstance(control, QComboBox) else control.setText)(text)
        QTest.mouseClick(dialog.buttons.buttons()[0], LEFT)

    when_modal(fill)


def answer_question(text):
    """Press the button with this text in the next message box."""

    def press(box):
        QTest.mouseClick(next(b for b in box.buttons() if text in b.text().replace("&", "")), LEFT)

    when_modal(press)


def nameless(parent):
    """The controls under `parent` for which a screen reader has no name."""
    controls = (
        w for w in parent.findChildren(QWidget) if w.focusPolicy() & Qt.FocusPolicy.TabFocus
    )
    return [
        f"{type(w).__name__} in {type(w.parent()).__name__}"
        for w in controls
        if not _is_part_of_qt(w)
        if not (w.accessibleName() or (isinstance(w, QAbstractButton) and w.text().strip()))
    ]


def _is_part_of_qt(widget):
    """Such as a list's popup, a view's viewport or a tab bar's arrows."""
    is_popup = widget.window().windowType() == Qt.WindowType.Popup
    return is_popup or isinstance(widget.parent(), QAbstractScrollArea | QTabBar | QMainWindow)
