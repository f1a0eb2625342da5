"""A dialog with one table, which stays open beside the work and follows it."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from fisatpy.gui.document import Document
from fisatpy.gui.layouts import GAP, fill
from fisatpy.gui.look import button, plain_label
from fisatpy.gui.widgets.grid import copy_rows
from fisatpy.gui.widgets.table_pane import TablePane
from fisatpy.messages import Prose, tr


class LiveTable(QDialog):
    def __init__(self, parent: QWidget, document: Document, title: Prose) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.document = document
        self.intro, self.table = plain_label(), TablePane(document)
        copy = button("Copy", lambda: copy_rows(self.table.cells.all_rows()))
        self.buttons = fill(QHBoxLayout(), GAP, copy, button("Close", self.close))
        fill(QVBoxLayout(self), self.intro, self.table, self.buttons)
        # After a pause, so that a drag is not slowed by a table of the whole project.
        pause = QTimer(self, singleShot=True, interval=300)
        pause.timeout.connect(self.refresh)
        document.changed.connect(pause.start)

    def refresh(self) -> None:
        raise NotImplementedError
