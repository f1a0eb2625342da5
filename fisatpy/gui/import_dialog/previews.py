"""What would be imported: a table's cells, or the samples with their histograms."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QTableView, QVBoxLayout, QWidget

from fisatpy.gui.import_dialog.sheet_view import Index, Role, compact_table
from fisatpy.gui.look import plain_label
from fisatpy.methods.shared.histograms import histogram
from fisatpy.model.lengths import LengthData
from fisatpy.model.tables import Cell, show_cell
from fisatpy.model.units import show_number
from fisatpy.plots.overrides import overrides_qt
from fisatpy.plots.view import FigureView

_ROOT = QModelIndex()


@overrides_qt
class CellsModel(QAbstractTableModel):
    """Named columns. Dates name their month, so that a wrong date order is plain to see."""

    typed = Signal(int, str)
    """A row, and the text typed into its open cell."""

    def __init__(self) -> None:
        super().__init__()
        self._names: list[str] = []
        self._columns: list[Sequence[Cell]] = []
        self.open_cells: set[tuple[int, int]] = set()

    def show_columns(self, columns: Mapping[str, Sequence[Cell]]) -> None:
        shape = (len(next(iter(columns.values()), ())), list(columns))
        if shape == (self.rowCount(), self._names):
            # A reset would lose the user's place in a column of dates being typed.
            self._columns = list(columns.values())
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)
            return
        self.beginResetModel()
        self._names, self._columns = list(columns), list(columns.values())
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self._columns[0]) if self._columns else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self._columns[index.column()][index.row()]
        if role == Role.EditRole:
            return show_cell(cell)
        if role != Role.DisplayRole:
            return None
        if cell is None and (index.row(), index.column()) in self.open_cells:
            return "type a date…"
        return f"{cell.day} {cell:%b %Y}" if isinstance(cell, dt.date) else show_cell(cell)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        return self._names[section] if orientation == Qt.Orientation.Horizontal else section + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_open = (index.row(), index.column()) in self.open_cells
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if is_open else Qt.ItemFlag(0))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.typed.emit(index.row(), str(value).strip())
        return True


class LengthsPreview(QWidget):
    """The sum of the samples, their list, and the one that is chosen in it."""

    def __init__(self) -> None:
        super().__init__()
        self.data: LengthData | None = None
        self.summary, self.cells = plain_label(wrap=True), CellsModel()
        self.all_samples, self.one_sample = FigureView(), FigureView()
        self.samples = compact_table("Samples", self.cells)
        self.samples.verticalHeader().hide()
        self.samples.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.samples.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.samples.setEditTriggers(QTableView.EditTrigger.AllEditTriggers)
        self.samples.selectionModel().currentChanged.connect(lambda: self._draw_sample())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.summary)
        for widget in (self.all_samples, self.samples, self.one_sample):
            widget.setMinimumSize(200, 90)
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            layout.addWidget(widget, 1)
        self.show_data(None)

    def show_data(self, data: LengthData | None, undated: Sequence[int] = ()) -> None:
        """`undated` are the samples whose dates may be typed."""
        self.data = data
        self.all_samples.setVisible(data is not None)
        self.samples.setVisible(data is not None)
        self.one_sample.setVisible(data is not None and len(data.samples) > 1)
        if data is None:
            self.summary.setText("Nothing has been read yet.")
            return
        self.summary.setText(
            f"{show_number(data.counts_in_use.sum(), 4)} fish, from {data.limits[0]:g} to "
            f"{data.limits[-1]:g} {data.unit} in classes of {data.width:g} {data.unit}"
        )
        self.cells.open_cells = {(row, 1) for row in undated}
        self.cells.show_columns(
            {
                "Sample": [sample.label for sample in data.samples],
                "Date": [sample.date for sample in data.samples],
                "Fish": [show_number(total, 4) for total in data.counts.sum(axis=0)],
            }
        )
        self.all_samples.show_figure(histogram(data))
        self._draw_sample()

    def _draw_sample(self) -> None:
        if self.data is not None:
            row = min(max(self.samples.currentIndex().row(), 0), len(self.data.samples) - 1)
            self.one_sample.show_figure(histogram(self.data, row))
