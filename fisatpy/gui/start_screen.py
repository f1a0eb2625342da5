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
from fisatpy.gui.layouts import fill
from fisatpy.gui.look import icon, menu_text, plain_label, tooltip
from fisatpy.gui.samples import SAMPLE_STOCKS
from fisatpy.messages import Prose, msg, tr, verbatim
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
        fill(
            begin,
            self._choice(
                "Open a length sheet",
                "From Excel or a text file, or drop one on this window",
                "sheet",
                files.open_sheet,
            ),
            self._choice(
                "Open a project", "Go on with a saved assessment", "open", files.open_project
            ),
            self._choice(
                "Type or paste lengths", "Start from an empty table", "new", files.new_lengths
            ),
            self._choice(
                "Work on other data",
                "Surveys, landings, catch and effort, maturity",
                "search",
                find_method,
            ),
        )
        for stock in SAMPLE_STOCKS:
            samples.addWidget(
                self._choice(stock.name, stock.about, "lengths", partial(files.open_sample, stock))
            )
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(28)
        grid.addLayout(_masthead(), 1, 1, 1, 2)
        about = msg("New here? From a sheet to a report, step by step")
        grid.addWidget(self._choice("Follow the tutorial", about, "help", tutorial), 1, 3)
        grid.setRowMinimumHeight(2, 26)
        columns = {
            msg("Begin"): begin,
            msg("Try a sample"): samples,
            msg("Recent projects"): self._recent,
        }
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
        self, text: Prose, about: Prose, picture: str, pressed: Callable[[], object]
    ) -> QWidget:
        made = self.buttons[text] = QCommandLinkButton(menu_text(msg(text)), tr(about))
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
            where = msg("In {folder}", folder=path.parent.name or path.parent)
            choice = self._choice(
                verbatim(path.stem), where, "open", partial(self._files.open_path, path)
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
    logo = QLabel()
    logo.setPixmap(icon("fisatpy").pixmap(64, 64))
    about = plain_label(
        "From a length sheet to growth, mortality, stock size and yield", muted=True
    )
    words, row = fill(QVBoxLayout(), _heading("FiSATpy", 2.4), about), fill(QHBoxLayout(), logo)
    row.setSpacing(16)
    words.setSpacing(0)
    row.addLayout(words, 1)
    return row
