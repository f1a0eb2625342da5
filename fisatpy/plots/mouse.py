"""The state of the mouse, for whatever must keep still during a drag."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication


def is_mouse_down() -> bool:
    return QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton
