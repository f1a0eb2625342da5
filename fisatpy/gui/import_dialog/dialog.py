"""What importing lengths and importing a plain table have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from fisatpy.errors import FisatError
from fisatpy.files.sheets import Address, CellError, Workbook
from fisatpy.gui.document import Document
from fisatpy.gui.import_dialog.attempts import Attempt
from fisatpy.gui.import_dialog.controls import Settings
from fisatpy.gui.import_dialog.findings import Findings
from fisatpy.gui.import_dialog.sheet_view import SheetView
from fisatpy.gui.keyboard import controls_of, tab_through
from fisatpy.gui.layouts import fill
from fisatpy.gui.look import button, plain_label
from fisatpy.gui.widgets.progress import JobProgress
from fisatpy.messages import msg, sentences, tr
from fisatpy.methods.assessment.chain import AddStock
from fisatpy.model.commands import AddData, Command
from fisatpy.model.lengths import LengthData
from fisatpy.model.parameters import Parameter
from fisatpy.model.project import Setting
from fisatpy.model.tables import TableData
from fisatpy.plots.overrides import overrides_qt
from fisatpy.progress import Progress


@dataclass(frozen=True)
class Purpose:
    """The analysis that the data are for. `supply` takes a name, the data and its columns.

    `then` is told the workbook and the sheets used so far, as it may hold the next table too.
    """

    supply: Callable[[str, LengthData | TableData, dict[str, Setting]], Command]
    roles: tuple[Parameter, ...] = ()
    label: str = ""
    used: tuple[str, ...] = ()
    then: Callable[[Workbook, tuple[str, ...]], None] | None = None


def addition(name: str, data: LengthData | TableData) -> Command:
    return AddStock(name, data) if isinstance(data, LengthData) else AddData(name, data)


@overrides_qt
class ImportDialog(QDialog):
    """Reads again after each correction. Only the result on show can be imported."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        workbook: Workbook,
        purpose: Purpose | None,
        *,
        lengths: bool,
    ) -> None:
        super().__init__(parent.window())
        self.setObjectName("import")
        self.setWindowTitle(
            tr(
                "Import lengths: {name}" if lengths else "Import a table: {name}",
                name=workbook.name,
            )
        )
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._workbook, self._purpose = document, workbook, purpose
        self.attempt = Attempt(workbook)
        self._corrections: dict[Address, str] = {}
        self._asked: dict[str, Any] | None = None
        self.settings, self.sheet = Settings(workbook, lengths=lengths), SheetView(lengths)
        self.findings, self.name = Findings(), QLineEdit(Path(workbook.name).stem)
        self.name.setAccessibleName(tr("Name"))
        self.name.setFixedWidth(200)
        self.use_selection = button("Use the selected cells", self._use_selection)
        self.again_button = button("Read again", self.read)
        self.import_button = button("Import", self.accept)
        self.import_button.setDefault(True)
        self._lay_out()
        self.settings.changed.connect(self._correct)
        self.sheet.cells.retyped.connect(self._retype)
        self.findings.pointed.connect(self.sheet.go_to)
        document.jobs.progressed.connect(self._show_busy)

    def _lay_out(self) -> None:
        form = self.settings.form
        form.insertRow(1 + ("sheet" in self.settings.boxes), "", self.use_selection)
        side, result, scroll = QWidget(), QWidget(), QScrollArea(widgetResizable=True)
        self._side, self._result, self._foot = QVBoxLayout(side), QVBoxLayout(result), QHBoxLayout()
        self._side.setContentsMargins(0, 0, 4, 0)
        self._side.addWidget(self.settings)
        self._result.setContentsMargins(0, 0, 0, 0)
        scroll.setWidget(side)
        scroll.setMinimumWidth(side.minimumSizeHint().width())
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        middle, columns = QSplitter(Qt.Orientation.Vertical), QSplitter()
        for splitter, parts in (
            (middle, {self.sheet: 7200, self.findings: 2800}),
            (columns, {scroll: 2450, middle: 4850, result: 2700}),
        ):
            for part in parts:
                splitter.addWidget(part)
            splitter.setSizes(list(parts.values()))
            splitter.setChildrenCollapsible(False)
        progress = JobProgress(self._document.jobs)
        progress.cancel.setText(tr("Stop"))
        buttons = self.again_button, self.import_button, button("Cancel", self.reject)
        fill(self._foot, plain_label("Name"), self.name, progress, *buttons)
        fill(QVBoxLayout(self), (columns, 1), self._foot)
        room = self.screen().availableSize()
        self.resize(min(1300, room.width() - 30), min(680, room.height() - 50))

    def focusNextPrevChild(self, forward: bool) -> bool:
        return tab_through(list(controls_of(self)), forward)

    def _choices(self) -> dict[str, Any]:
        """All that the user has said about the reading."""
        return self.settings.values() | {"corrections": tuple(self._corrections.items())}

    def _reader(self, choices: dict[str, Any]) -> Callable[[Progress], Attempt]:
        """The work for the background, which must touch no widget."""
        raise NotImplementedError

    def _show_result(self) -> list[str]:
        """Show what would be imported, and give its cautions. Raise if it cannot be."""
        raise NotImplementedError

    def _import(self, name: str) -> bool:
        raise NotImplementedError

    def read(self) -> None:
        self._document.jobs.cancel("files")
        self.import_button.setEnabled(False)
        self._asked = None
        try:
            choices = self._choices()
            work = self._reader(choices)
        except FisatError as error:
            self._fail(str(error))
            return
        self._asked, self.attempt = choices, Attempt(self._workbook)
        self._document.jobs.start(
            msg("Reading {name}", name=self._workbook.name), work, self._show, self._fail, "files"
        )

    def _is_current(self) -> bool:
        try:
            return self._choices() == self._asked
        except FisatError:
            return False

    def _correct(self, setting: str) -> None:
        if self._is_current():
            return
        if setting == "sheet":
            self._forget_sheet()
        elif setting == "cell_range":
            self._pin_sheet()
        elif setting in ("separator", "encoding"):
            # The text is split anew, so the same addresses may be other cells.
            self._corrections = {}
        self.read()

    def _retype(self, cell: Address, text: str) -> None:
        self._corrections[cell] = text
        self.read()

    def _forget_sheet(self) -> None:
        """Drop the corrections that belong to the sheet which the user has left."""
        self.settings.entries["cell_range"].clear()

    def _pin_sheet(self) -> None:
        """Cells and columns that the user points at are those of the sheet on show."""
        if self.sheet.tabs.count() == 1:
            self.settings.choose("sheet", self.sheet.cells.sheet.name)

    def _use_selection(self) -> None:
        cells = self.sheet.selected_range()
        if cells is None or cells.top == cells.bottom:
            self.findings.show_findings(msg("Drag over the table first, with its headings."), [])
            return
        self.settings.entries["cell_range"].setText(str(cells))
        self._correct("cell_range")

    def _show(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.settings.show_found(attempt)
        self.sheet.show_attempt(attempt)
        self._refresh()
        if attempt.error:
            self.findings.point_at(str(attempt.error))

    def _fail(self, message: str) -> None:
        self.attempt = Attempt(self._workbook, FisatError(message))
        if not self.sheet.tabs.count():
            self.sheet.show_attempt(self.attempt)
        self._refresh()

    @property
    def _is_unread(self) -> bool:
        return not (self.attempt.error or self.attempt.lengths or self.attempt.table)

    def _refresh(self) -> None:
        if self._is_unread:
            return
        problem = str(self.attempt.error or "")
        cautions = [caution.message for caution in self.attempt.cautions]
        try:
            cautions += self._show_result()
        except FisatError as error:
            problem = str(error)
        if isinstance(self.attempt.error, CellError):
            problem = sentences(problem, "Double-click the cell to change it here.")
        self.findings.show_findings(problem, cautions)
        self.import_button.setEnabled(not problem)
        self.again_button.hide()

    def _show_busy(self, label: str) -> None:
        self.again_button.setVisible(not label and self._is_unread)

    def accept(self) -> None:
        if not self._is_current():
            self.read()
        elif self._import(self.name.text().strip() or Path(self._workbook.name).stem):
            super().accept()

    def done(self, result: int) -> None:
        # Closing takes the focus from a half-typed setting, which must not start a reading.
        self.settings.blockSignals(True)
        self._document.jobs.cancel("files")
        super().done(result)

    def _add(self, name: str, data: LengthData | TableData, roles: dict[str, Setting]) -> bool:
        if self._purpose:
            return self._document.do(
                msg("Import {name}", name=name), self._purpose.supply(name, data, roles)
            )
        return self._document.add(name, addition(name, data))
