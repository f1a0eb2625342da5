"""The cells of an analysis's table: their text, and how it is painted."""

from collections.abc import Callable

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QTableView

from fisatpy.files.workbook import Rows, table_rows
from fisatpy.gui.widgets.grid import LEFT, GridModel
from fisatpy.messages import render
from fisatpy.model.result import Table
from fisatpy.model.tables import Cell
from fisatpy.model.units import column_format

_SENTENCE = 45
MOST_WRAPPED_ROWS = 100
WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap


def _sentence_columns(table: Table) -> dict[int, int]:
    """The columns to wrap, with the length of their longest text. A long table stays in lines."""
    longest = {
        i: max(map(len, column.cells), default=0)
        for i, column in enumerate(table.columns)
        if isinstance(column.cells, tuple) and len(column.cells) <= MOST_WRAPPED_ROWS
    }
    return {i: length for i, length in longest.items() if length > _SENTENCE}


class ResultModel(GridModel):
    table = Table("", "", ())

    def __init__(self) -> None:
        super().__init__()
        self.wrapped: dict[int, int] = {}
        self._formats: dict[int, Callable[[float], str]] = {}

    def show_table(self, table: Table) -> bool:
        """Show another table, and say whether its headings are other ones."""
        shape = (table.row_count, len(table.columns))
        new, old = ([(c.label, c.unit) for c in t.columns] for t in (table, self.table))
        renamed = new != old

        def swap() -> None:
            self.table, self.wrapped, self._formats = table, _sentence_columns(table), {}

        self.change(shape, swap, renamed=renamed)
        return renamed

    def cell(self, row: int, column: int) -> Cell:
        cell = self.table.columns[column].cells[row]
        return cell if isinstance(cell, str) else float(cell)

    def text(self, row: int, column: int) -> str:
        cells = self.table.columns[column].cells
        if isinstance(cells, tuple):
            return render(cells[row])
        if column not in self._formats:
            self._formats[column] = column_format(cells)
        return self._formats[column](float(cells[row]))

    def heading(self, column: int) -> str:
        return render(self.table.columns[column].heading)

    def all_rows(self) -> Rows:
        return table_rows(self.table)


_Sections = list[tuple[int, int, int]]
"""The index, first pixel and size of some rows or columns."""


def paint_cells(painter: QPainter, view: QTableView, model: ResultModel, area: QRect) -> None:
    """Qt's own painting asks the model a dozen questions a cell, which is too slow for a drag."""
    rows = _sections(view.verticalHeader(), area.top(), area.bottom())
    columns = _sections(view.horizontalHeader(), area.left(), area.right())
    if not (rows and columns):
        return
    palette = view.palette()
    for span in view.selectionModel().selection().toList():
        for _, y, height in (r for r in rows if span.top() <= r[0] <= span.bottom()):
            for _, x, width in (c for c in columns if span.left() <= c[0] <= span.right()):
                painter.fillRect(x, y, width, height, palette.highlight())
    painter.setPen(palette.text().color())
    for column, x, width in columns:
        _paint_column(painter, model, column, x + 3, width - 7, rows)
    painter.setPen(palette.window().color().darker(120))
    right, bottom = (sections[-1][1] + sections[-1][2] - 1 for sections in (columns, rows))
    for _, y, height in rows:
        painter.drawLine(0, y + height - 1, right, y + height - 1)
    for _, x, width in columns:
        painter.drawLine(x + width - 1, 0, x + width - 1, bottom)


def _paint_column(
    painter: QPainter, model: ResultModel, column: int, x: int, room: int, rows: _Sections
) -> None:
    metrics = painter.fontMetrics()
    is_text = isinstance(model.table.columns[column].cells, tuple)
    baseline = metrics.ascent() - metrics.descent() - 1
    for row, y, height in rows:
        text = model.text(row, column)
        if column in model.wrapped:
            painter.drawText(x, y, room, height - 1, WRAPPED, text)
        elif is_text:
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
            painter.drawText(x, y, room, height - 1, LEFT, text)
        else:
            if (width := metrics.horizontalAdvance(text)) > room:
                # A number cut short would be read as another number.
                text = "#" * max(room // metrics.horizontalAdvance("#"), 1)
                width = metrics.horizontalAdvance(text)
            painter.drawText(x + room - width, y + (height + baseline) // 2, text)


def _sections(header: QHeaderView, start: int, end: int) -> _Sections:
    first, last = header.visualIndexAt(start), header.visualIndexAt(end)
    if first < 0:
        return []
    indices = map(header.logicalIndex, range(first, header.count() if last < 0 else last + 1))
    return [(i, header.sectionViewportPosition(i), header.sectionSize(i)) for i in indices]
