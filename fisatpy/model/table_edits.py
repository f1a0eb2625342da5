"""Edits to plain tables, each giving a new table."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from fisatpy.errors import FisatError
from fisatpy.messages import tr
from fisatpy.model.tables import Cell, TableData


def with_cells(table: TableData, cells: Mapping[tuple[int, int], Cell]) -> TableData:
    """Write cells by (row, column), adding rows and columns as they need."""
    while len(table.columns) <= max((column for _, column in cells), default=0):
        table = with_column_added(table)
    rows = max([table.row_count, *(row + 1 for row, _ in cells)])
    padding = (None,) * (rows - table.row_count)
    columns = [[*column, *padding] for column in table.columns.values()]
    for (row, column), cell in cells.items():
        columns[column][row] = cell
    return replace(table, columns=dict(zip(table.columns, map(tuple, columns), strict=True)))


def with_column_added(table: TableData) -> TableData:
    number = len(table.columns) + 1
    names = (tr("Column {number}", number=i) for i in range(number, 2 * number))
    name = next(name for name in names if name not in table.columns)
    return replace(table, columns={**table.columns, name: (None,) * table.row_count})


def with_column_renamed(table: TableData, old: str, new: str) -> TableData:
    new = new.strip()
    if not new or (new != old and new in table.columns):
        raise FisatError("Each column needs a name of its own. Type another.")
    columns = {new if name == old else name: cells for name, cells in table.columns.items()}
    units = {name: unit for name, unit in table.units.items() if name in columns}
    return replace(table, columns=columns, units=units)


def without_rows(table: TableData, rows: Collection[int]) -> TableData:
    columns = {
        name: tuple(cell for row, cell in enumerate(cells) if row not in rows)
        for name, cells in table.columns.items()
    }
    return replace(table, columns=columns)


def without_columns(table: TableData, columns: Collection[int]) -> TableData:
    kept = {
        name: cells for i, (name, cells) in enumerate(table.columns.items()) if i not in columns
    }
    return replace(table, columns=kept, units={n: u for n, u in table.units.items() if n in kept})
