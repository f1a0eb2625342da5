"""The window's colours and icons, and the helpers that render text into its controls."""

import html
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QObject, QPoint, QSettings, Qt
from PySide6.QtGui import QAction, QColor, QFont, QGuiApplication, QIcon, QKeySequence, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QMenu, QPushButton, QWidget

from fisatpy.locations import RESOURCES
from fisatpy.messages import Prose, msg, render, tr

SCHEMES = {"system": msg("As the &system"), "light": msg("&Light"), "dark": msg("&Dark")}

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


def plain_label(
    text: Prose = "", *, wrap: bool = False, muted: bool = False, bold: bool = False
) -> QLabel:
    """A label that never reads its text as markup."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(tr(text))
    label.setWordWrap(wrap)
    if bold:
        font = QFont()
        font.setBold(True)
        label.setFont(font)
    if muted:
        label.setForegroundRole(_Role.PlaceholderText)
    return label


def tooltip(*lines: str) -> str:
    """Text as a tooltip, which Qt would otherwise take for markup if it looked like any."""
    text = "\n".join(map(render, filter(None, lines)))
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where "&" would otherwise mark a shortcut."""
    return render(text).replace("&", "&&")


def button(
    text: Prose, pressed: Callable[[], object], picture: str = "", tip: Prose = ""
) -> QPushButton:
    made = QPushButton(icon(picture) if picture else QIcon(), menu_text(msg(text)))
    made.setToolTip(tooltip(msg(tip)))
    made.setAutoDefault(False)
    made.clicked.connect(lambda: pressed())
    return made


def action(
    parent: QObject,
    text: Prose,
    triggered: Callable[[], object],
    shortcut: str | QKeySequence.StandardKey = "",
    picture: str = "",
) -> QAction:
    """It is added to a `parent` that is a menu. An "&" marks the letter that chooses it."""
    made = QAction(icon(picture) if picture else QIcon(), tr(text), parent)
    if isinstance(shortcut, QKeySequence.StandardKey):
        made.setShortcuts(shortcut)
    elif shortcut:
        made.setShortcuts([QKeySequence(keys) for keys in shortcut.split(" ")])
    made.triggered.connect(lambda: triggered())
    if isinstance(parent, QMenu):
        parent.addAction(made)
    return made


def add_entry(
    menu: QMenu, text: Prose, triggered: Callable[[], object], checked: bool | None = None
) -> QAction:
    """An entry whose text may hold users' names."""
    entry = menu.addAction(menu_text(msg(text)))
    entry.setCheckable(checked is not None)
    entry.setChecked(bool(checked))
    entry.triggered.connect(lambda: triggered())
    return entry


def pop_up(parent: QWidget, fill: Callable[[QMenu], object], at: QPoint) -> None:
    """Show a menu once, at a point of the screen."""
    menu = QMenu(parent)
    fill(menu)
    menu.exec(at)
    menu.deleteLater()
