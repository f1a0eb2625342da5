"""Colours. The series are Okabe and Ito's, which colour-blind readers can tell apart."""

from dataclasses import dataclass, replace
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette, QPen

_SERIES = {
    "blue": "#0072b2",
    "orange": "#e69f00",
    "green": "#009e73",
    "red": "#d55e00",
    "purple": "#cc79a7",
    "sky": "#56b4e9",
    "yellow": "#c9bb1f",
}


@cache
def _colour(code: str, alpha: int) -> QColor:
    colour = QColor(code)
    colour.setAlpha(alpha)
    return colour


@cache
def _pen(code: str, width: float, dashed: bool) -> QPen:
    pen = QPen(QColor(code), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
    pen.setCosmetic(True)
    return pen


@dataclass(frozen=True)
class Theme:
    colours: dict[str, str]
    pen_scale: float = 1.0
    """Pens are in the device's own pixels, which are smaller on a scaled screen or at 300 dpi."""

    def colour(self, name: str, alpha: int = 255) -> QColor:
        return _colour(self.colours[name], alpha)

    def pen(self, name: str, width: float = 1.0, *, dashed: bool = False) -> QPen:
        return QPen(_pen(self.colours[name], width * self.pen_scale, dashed))


LIGHT = Theme(
    {**_SERIES, "ink": "#1f2429", "muted": "#59626b", "grey": "#b9c0c7", "paper": "#ffffff"}
    | {"caution": "#8a5300", "problem": "#b3261e"}
)
DARK = Theme(
    {**_SERIES, "ink": "#e6e9ec", "muted": "#a4adb6", "grey": "#646d76", "paper": "#1c1f22"}
    | {"blue": "#3d9be0", "red": "#f27d2c", "caution": "#f0b849", "problem": "#ff8a80"}
)


def theme_of(palette: QPalette, pixel_ratio: float = 1.0) -> Theme:
    return _theme(palette.color(QPalette.ColorRole.Window).lightness() < 128, pixel_ratio)


@cache
def _theme(is_dark: bool, pen_scale: float) -> Theme:
    return replace(DARK if is_dark else LIGHT, pen_scale=pen_scale)
