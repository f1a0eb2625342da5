"""What an empty project shows: the ways to begin."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QFont, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QCommandLinkButton,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from fisatpy.gui.file_actions import FileActions, recent_projects
from fisatpy.gui.look import icon, menu_text, plain_label, tooltip
from fisatpy.gui.samples import SAMPLE_STOCKS
from fisatpy.plots.overrides import overrides_qt

_RECENT_SHOWN = 4


@overrides_qt
class StartScreen(QWidget):
    def __init__(
        self, files: FileActions, find_method: Callable[[], object], tutorial: Callable[[], object]
    ) -> None:
        super().__init__()
        self._files = files
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.buttons: dict[str, QCommandLinkButton] = {}
        begin, samples, self._recent = QVBoxLayout(), QVBoxLayout(), QVBoxLayout()
        for text, about, picture, pressed in (
            (
                "Open a length sheet",
                "From Excel or a text file, or drop one on this window",
                "sheet",
                files.open_sheet,
            ),
            ("Open a project", "Go on with a saved assessment", "open", files.open_project),
            ("Type or paste lengths", "Start from an empty table", "new", files.new_lengths),
            (
                "Work on other data",
                "Surveys, landings, catch and effort, maturity",
                "search",
                find_method,
            ),
        ):
            begin.addWidget(self._choice(text, about, picture, pressed))
        for stock in SAMPLE_STOCKS:
            samples.addWidget(
                self._choice(stock.name, stock.about, "lengths", partial(files.open_sample, stock))
            )
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(28)
        grid.addLayout(_masthead(), 1, 1, 1, 2)
        about = "New here? From a sheet to a report, step by step"
        grid.addWidget(self._choice("Follow the tutorial", about, "help", tutorial), 1, 3)
        grid.setRowMinimumHeight(2, 26)
        columns = {"Begin": begin, "Try a sample": samples, "Recent projects": self._recent}
        for column, (title, choices) in enumerate(columns.items(), 1):
            grid.addWidget(_heading(title, 1.25), 3, column)
            grid.addLayout(choices, 4, column)
            grid.setColumnStretch(column, 3)
            choices.addStretch()
        for edge in (0, 4):
            grid.setColumnStretch(edge, 1)
        grid.setRowStretch(0, 2)
        grid.setRowStretch(5, 3)

    def _choice(
        self, text: str, about: str, picture: str, pressed: Callable[[], object]
    ) -> QWidget:
        made = self.buttons[text] = QCommandLinkButton(menu_text(text), about)
        made.setIcon(icon(picture))
        made.setIconSize(QSize(22, 22))
        made.setFixedHeight(4 * self.fontMetrics().height() + 12)
        made.clicked.connect(lambda: pressed())
        return made

    def showEvent(self, event: QShowEvent) -> None:
        while self._recent.count() > 1:
            item = self._recent.takeAt(0)
            if item and (widget := item.widget()):
                widget.deleteLater()
        paths = recent_projects()[:_RECENT_SHOWN]
        for i, path in enumerate(paths):
            choice = self._choice(
                path.stem,
                f"In {path.parent.name or path.parent}",
                "open",
                partial(self._files.open_path, path),
            )
            choice.setToolTip(tooltip(str(path)))
            self._recent.insertWidget(i, choice)
        if not paths:
            self._recent.insertWidget(
                0, plain_label("Projects that you save appear here.", muted=True)
            )


def _heading(text: str, scale: float) -> QLabel:
    label = plain_label(text)
    font = label.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(QFont.Weight.DemiBold)
    label.setFont(font)
    return label


def _masthead() -> QHBoxLayout:
    logo, words, row = QLabel(), QVBoxLayout(), QHBoxLayout()
    logo.setPixmap(icon("fisatpy").pixmap(64, 64))
    words.addWidget(_heading("FiSATpy", 2.4))
    words.addWidget(
        plain_label("From a length sheet to growth, mortality, stock size and yield", muted=True)
    )
    row.setSpacing(16)
    words.setSpacing(0)
    row.addWidget(logo)
    row.addLayout(words, 1)
    return row
