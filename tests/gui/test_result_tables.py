import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QImage, QPainter

from fisatpy.gui.widgets.result_cells import paint_cells
from fisatpy.gui.widgets.table_pane import TablePane
from fisatpy.model.result import Column, Table
from tests.gui.driving import click_cell, settle

SENTENCE = "Sample every month, from several boats, and measure the small fish too. " * 3


def notes(*texts):
    columns = Column("name", "Name", ("A", "B")), Column("note", "Note", texts)
    return Table("notes", "Notes", columns)


def test_sentences_are_shown_whole_at_any_width(window, qtbot):
    pane = TablePane(window.document)
    qtbot.addWidget(pane)
    pane.show()
    pane.show_part(None, notes(SENTENCE, "Short"))
    line = pane.verticalHeader().defaultSectionSize()
    for width in (700, 350):
        pane.resize(width, 400)
        settle()
        room = QRect(0, 0, pane.columnWidth(1) - 7, 0)
        needed = pane.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, SENTENCE)
        assert pane.rowHeight(0) >= needed.height() > line
        assert pane.horizontalScrollBar().maximum() == 0
    pane.show_part(None, notes("Short", "Short"))
    assert pane.rowHeight(0) == line


class Page(QPainter):
    """Paints nothing, and keeps each text with its x and y."""

    def __init__(self, pane):
        self.image, self.texts = QImage(9, 9, QImage.Format.Format_RGB32), {}
        super().__init__(self.image)
        self.setFont(pane.font())
        paint_cells(self, pane, pane.cells, pane.viewport().rect())
        self.end()

    def drawText(self, x, y, *rest):
        self.texts[rest[-1]] = QPoint(x, y)


@pytest.fixture
def numbers(window, qtbot):
    pane, rows = TablePane(window.document), np.arange(90.0)
    qtbot.addWidget(pane)
    pane.resize(300, 200)
    pane.show()
    pane.show_part(
        None, Table("a", "A", tuple(Column(f"c{i}", "C", 100 * i + rows) for i in range(9)))
    )
    settle()
    return pane


def test_each_number_is_painted_in_its_own_cell_after_scrolling_and_moving_columns(numbers):
    numbers.horizontalHeader().moveSection(8, 5)
    numbers.scrollTo(numbers.cells.index(50, 6))
    texts = Page(numbers).texts
    assert {"650", "850"} <= texts.keys() and "50" not in texts
    for text, at in texts.items():
        assert numbers.visualRect(numbers.cells.index(int(text) % 100, int(text) // 100)).contains(
            at
        )


def test_a_number_too_wide_for_its_column_is_never_cut_short(numbers):
    numbers.horizontalHeader().setMinimumSectionSize(5)
    numbers.setColumnWidth(1, numbers.fontMetrics().horizontalAdvance("100"))
    texts = Page(numbers).texts
    assert "100" not in texts and any(set(text) == {"#"} for text in texts)


def test_a_clicked_cell_is_highlighted(numbers):
    click_cell(numbers, 2, 1)
    image, model = numbers.viewport().grab().toImage(), numbers.cells
    corners = (
        numbers.visualRect(model.index(*cell)).topLeft() for cell in ((2, 1), (2, 0), (1, 1))
    )
    lit = [image.pixelColor(at) == numbers.palette().highlight().color() for at in corners]
    assert lit == [True, False, False]
