"""Bringing sheets and the clipboard into the project, through the import dialog."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from fisatpy.files.sheets import Workbook, load_workbook, workbook_from_text
from fisatpy.gui.dialogs.files import SHEETS, ask_open, tell
from fisatpy.gui.document import Document
from fisatpy.gui.import_dialog.dialog import Purpose, addition
from fisatpy.gui.import_dialog.lengths import LengthsDialog
from fisatpy.gui.import_dialog.tables import TableDialog
from fisatpy.messages import msg
from fisatpy.model.lengths import LengthData
from fisatpy.model.tables import TableData
from fisatpy.progress import Progress


def add_data(document: Document, name: str, data: LengthData | TableData) -> None:
    document.add(name, addition(name, data))


def ask_for_data(
    parent: QWidget, document: Document, purpose: Purpose | None = None, *, table: bool
) -> None:
    if path := ask_open(parent, "Import a table" if table else "Open a length sheet", SHEETS):
        import_file(parent, document, path, purpose, table=table)


def import_file(
    parent: QWidget,
    document: Document,
    path: Path,
    purpose: Purpose | None = None,
    *,
    table: bool = False,
) -> None:
    label = msg("Opening {name}", name=path.name)
    _load(parent, document, label, partial(load_workbook, path), purpose, table)


def import_clipboard(parent: QWidget, document: Document, *, table: bool = False) -> None:
    text = QGuiApplication.clipboard().text()
    if not text.strip():
        tell(parent, "The clipboard holds no cells. Copy a table with its headings first.")
        return
    label = msg("Opening the clipboard")
    _load(parent, document, label, lambda _: workbook_from_text(text), None, table)


def _load(
    parent: QWidget,
    document: Document,
    label: str,
    load: Callable[[Progress], Workbook],
    purpose: Purpose | None,
    table: bool,
) -> None:
    window = parent.window()
    show = partial(import_workbook, window, document, purpose=purpose, table=table)
    document.jobs.start(label, load, show, partial(tell, window), "files")


def import_workbook(
    parent: QWidget, document: Document, workbook: Workbook, purpose: Purpose | None, table: bool
) -> None:
    dialog = (TableDialog if table else LengthsDialog)(parent, document, workbook, purpose)
    dialog.open()
    dialog.read()
