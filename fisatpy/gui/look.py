"""The window's colours and icons."""

import html
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QObject, QSettings, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QKeySequence, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from fisatpy.locations import RESOURCES

SCHEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}

_Role = QPalette.ColorRole
_LIGHT_AND_DARK = {
    _Role.Window: ("#f1f3f5", "#2a2e33"),
    _Role.Base: ("#ffffff", "#1c1f22"),
    _Role.AlternateBase: ("#eef2f6", "#272c31"),
    _Role.Button: ("#f6f7f9", "#363b41"),
    _Role.WindowText: ("#1f2429", "#e6e9ec"),
    _Role.Text: ("#1f2429", "#e6e9ec"),
    _Role.ButtonText: ("#1f2429", "#e6e9ec"),
    _Role.PlaceholderText: ("#66707a", "#98a2ac"),
    _Role.Highlight: ("#a9d3f2", "#1d4f78"),
    _Role.HighlightedText: ("#10151a", "#ffffff"),
    _Role.Link: ("#00639c", "#6cb8f0"),
    _Role.ToolTipBase: ("#ffffff", "#1c1f22"),
    _Role.ToolTipText: ("#1f2429", "#e6e9ec"),
}


def chosen_scheme() -> str:
    return str(QSettings().value("scheme", "system"))


def choose_scheme(scheme: str) -> None:
    QSettings().setValue("scheme", scheme)
    apply_scheme()


def apply_scheme() -> None:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = {"light": False, "dark": True}.get(chosen_scheme(), system_is_dark)
    palette = QPalette(
        *(QColor(_LIGHT_AND_DARK[role][dark]) for role in (_Role.Button, _Role.Window))
    )
    for role, colours in _LIGHT_AND_DARK.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#8a939c"))
    QApplication.setPalette(palette)
    # Fusion outlines a tick box in a darker window colour, which is lost on a dark window.
    palette.setColor(_Role.Window, QColor("#c4ccd4"))
    QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]


@cache
def icon(name: str) -> QIcon:
    """An icon of resources/icons. Their colours suit both schemes."""
    return QIcon(str(RESOURCES / "icons" / f"{name}.svg"))


def plain_label(text: str = "", *, wrap: bool = False, muted: bool = False) -> QLabel:
    """A label that never reads its text as markup."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    if muted:
        label.setForegroundRole(_Role.PlaceholderText)
    return label


def tooltip(text: str) -> str:
    """Text as a tooltip, which Qt would otherwise take for markup if it looked like any."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where "&" would otherwise mark a shortcut."""
    return text.replace("&", "&&")


def button(
    text: str, pressed: Callable[[], object], picture: str = "", tip: str = ""
) -> QPushButton:
    made = QPushButton(icon(picture), text) if picture else QPushButton(text)
    made.setToolTip(tooltip(tip))
    made.setAutoDefault(False)
    made.clicked.connect(lambda: pressed())
    return made


def action(
    parent: QObject,
    text: str,
    triggered: Callable[[], object],
    shortcut: str | QKeySequence.StandardKey = "",
    picture: str = "",
) -> QAction:
    made = QAction(icon(picture) if picture else QIcon(), text, parent)
    if isinstance(shortcut, QKeySequence.StandardKey):
        made.setShortcuts(shortcut)
    elif shortcut:
        made.setShortcuts([QKeySequence(keys) for keys in shortcut.split(" ")])
    made.triggered.connect(lambda: triggered())
    return made
