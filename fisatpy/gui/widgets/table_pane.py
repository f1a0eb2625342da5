"""One table of an analysis."""

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QRect
from PySide6.QtGui import QContextMenuEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QMenu

from fisatpy.files.workbook import write_workbook
from fisatpy.gui.dialogs.files import WORKBOOKS, save_as
from fisatpy.gui.document import Document
from fisatpy.gui.look import add_entry, pop_up
from fisatpy.gui.widgets.grid import GridView, copy_rows
from fisatpy.gui.widgets.result_cells import MOST_WRAPPED_ROWS, WRAPPED, ResultModel, paint_cells
from fisatpy.messages import msg, render
from fisatpy.model.commands import UseDownstream
from fisatpy.model.project import Analysis, Link
from fisatpy.model.result import Table
from fisatpy.plots.mouse import is_mouse_down
from fisatpy.plots.overrides import overrides_qt


@overrides_qt
class TablePane(GridView):
    """In a table of alternatives, choosing a row passes it downstream."""

    def __init__(self, document: Document) -> None:
        self._model = ResultModel()
        super().__init__(msg("Table"), self._model)
        self._model.setParent(self)
        self._document = document
        self._analysis: Analysis | None = None
        self._is_syncing = False
        self.setMinimumSize(120, 70)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.selectionModel().selectionChanged.connect(self._choose_row)
        self.horizontalHeader().sectionResized.connect(self._follow_column)

    def show_part(self, analysis: Analysis | None, table: Table) -> None:
        self._analysis, self._is_syncing = analysis, True
        if table is not self._model.table:
            was_wrapped = bool(self._model.wrapped)
            renamed = self._model.show_table(table)
            if renamed or not is_mouse_down():
                self._lay_out(table)
                self._share_width()
            if was_wrapped or self._model.wrapped:
                self._fit_rows()
        if table.alternatives:
            self._mark_row_in_use(table)
        self._is_syncing = False

    def _lay_out(self, table: Table) -> None:
        self.setAccessibleName(render(table.title))
        self.verticalHeader().setVisible(table.alternatives)
        behaviours, modes = self.SelectionBehavior, self.SelectionMode
        self.setSelectionBehavior(
            behaviours.SelectRows if table.alternatives else behaviours.SelectItems
        )
        self.setSelectionMode(
            modes.SingleSelection if table.alternatives else modes.ExtendedSelection
        )
        if table.alternatives:
            self.horizontalHeader().setMinimumSectionSize(20)
            self.resizeColumnsToContents()
            return
        self.resizeColumnsToContents()
        # Room for the numbers to grow a digit during a drag.
        least = self.fontMetrics().horizontalAdvance("0 000 000")
        for column in range(len(table.columns)):
            self.setColumnWidth(column, max(self.columnWidth(column) + 4, least))

    def _share_width(self) -> None:
        """Sentences share the room that other columns leave. A scroll bar's room is kept free."""
        wrapped = self._model.wrapped
        others = (column for column in range(self._model.shape[1]) if column not in wrapped)
        room = self.maximumViewportSize().width() - self.verticalScrollBar().sizeHint().width()
        room -= sum(map(self.columnWidth, others))
        least = 20 * self.fontMetrics().averageCharWidth()
        total = sum(length**0.5 for length in wrapped.values())
        for column, length in wrapped.items():
            self.setColumnWidth(column, max(least, int(room * length**0.5 / total)))

    def _follow_column(self, column: int) -> None:
        if column in self._model.wrapped and not self._is_syncing:
            self._fit_rows()

    def _fit_rows(self) -> None:
        line = self.verticalHeader().defaultSectionSize()
        for row in range(min(self._model.shape[0], MOST_WRAPPED_ROWS)):
            heights = (self._text_height(row, column) + 5 for column in self._model.wrapped)
            self.setRowHeight(row, max([line, *heights]))

    def _text_height(self, row: int, column: int) -> int:
        area = QRect(0, 0, self.columnWidth(column) - 7, 0)
        text = self._model.text(row, column)
        return self.fontMetrics().boundingRect(area, WRAPPED, text).height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._model.wrapped:
            self._share_width()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            paint_cells(painter, self, self._model, event.rect())

    def _mark_row_in_use(self, table: Table) -> None:
        if self._analysis is None:
            return
        rows = [
            setting.row
            for taker in self._document.project.analyses_of(self._analysis.stock)
            for setting in taker.settings.values()
            if isinstance(setting, Link) and setting.source == self._analysis.id
            if setting.table in ("", table.name) and setting.key == table.columns[0].name
        ]
        index = self._model.index(rows[0], 0) if rows else QModelIndex()
        if [i.row() for i in self.selectionModel().selectedRows()] != rows[:1]:
            flags = QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)

    def _choose_row(self) -> None:
        table, rows = self._model.table, self.selectionModel().selectedRows()
        if table.alternatives and rows and self._analysis and not self._is_syncing:
            row = rows[0].row()
            label = msg("Use no. {row} of {title}", row=row + 1, title=table.title)
            self._document.do(label, UseDownstream(self._analysis.id, table.name, row))

    def add_exports(self, menu: QMenu) -> None:
        title, rows = self._model.table.title, self._model.all_rows

        def save() -> None:
            save_as(
                self, "Save table", title, WORKBOOKS, lambda p: write_workbook(p, {title: rows()})
            )

        add_entry(menu, msg("Save table “{title}” to Excel…", title=title), save)
        add_entry(menu, msg("Copy table “{title}”", title=title), lambda: copy_rows(rows()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        pop_up(self, self.add_exports, event.globalPos())
