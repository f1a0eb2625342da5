"""The message that says why something could not be done, without stopping the work."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QWidget

from fisatpy.gui.layouts import fill
from fisatpy.gui.look import button, plain_label
from fisatpy.messages import render


class Banner(QFrame):
    """Floats over the top of `covered` until it is dismissed or something else is done.

    The toolbar stays clear, since a message may say to press one of its buttons.
    """

    def __init__(self, parent: QWidget, covered: QWidget) -> None:
        super().__init__(parent)
        self._over, self._covered = parent, covered
        self.setStyleSheet(
            "Banner { background: #fff4d6; border: 2px solid #cf8a00; border-radius: 6px }"
            "Banner QLabel { color: #1f2429 }"
        )
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        fill(QHBoxLayout(self), (self.label, 1), button("OK", self.hide))
        self.hide()

    def show_message(self, message: str) -> None:
        if not message and self.isHidden():
            return
        message = render(message)
        self.label.setText(message)
        self.setVisible(bool(message))
        self.place()
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, message))

    def place(self) -> None:
        width = min(self._over.width() - 40, 720)
        self.setGeometry(
            (self._over.width() - width) // 2, self._covered.y(), width, self.heightForWidth(width)
        )
        self.raise_()
