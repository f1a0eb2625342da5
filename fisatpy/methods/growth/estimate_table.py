"""The table of the growth that a stock's analyses have estimated, for comparing them."""

from fisatpy.messages import msg
from fisatpy.model.links.sources import is_repeated, stock_readers
from fisatpy.model.method import registered
from fisatpy.model.project import Analysis, DataSet, Project
from fisatpy.model.tables import Cell, TableData
from fisatpy.model.units import convert

_NAMES = ("linf", "k")


def growth_estimates(project: Project, stock: DataSet) -> TableData:
    """A row for each analysis of the stock that gives Linf or K.

    What rests on such a table is left out, so there can be no loop.
    """
    barred = project.downstream(stock_readers(project))
    rows = [
        (analysis, {value.name: value for value in analysis.result.values})
        for analysis in project.analyses_of(stock.id)
        if analysis.id not in barred and analysis.result
        if any(name in analysis.result and not is_repeated(analysis, name) for name in _NAMES)
    ]
    # A plain table that nothing has analysed may itself be a list of estimates.
    if not rows and isinstance(stock.data, TableData):
        return stock.data
    columns: dict[str, tuple[Cell, ...]] = {
        "analysis_id": tuple(float(analysis.id) for analysis, _ in rows),
        "name": tuple(analysis.name for analysis, _ in rows),
        "in_use": tuple(float(_holds(analysis)) for analysis, _ in rows),
        "note": tuple("" if _holds(a) else _note(project, a) for a, _ in rows),
    }
    units = {}
    for name in _NAMES:
        found = [values.get(name) for _, values in rows]
        unit = next((value.unit for value in found if value), "")
        cells = [
            [convert(number, v.unit, unit) for number in (v.number, *(v.interval or ()))]
            if v
            else []
            for v in found
        ]
        for i, column in enumerate((name, f"{name}_low", f"{name}_high")):
            columns[column] = tuple(row[i] if i < len(row) else None for row in cells)
            units[column] = unit
    return TableData(columns, units)


def _holds(analysis: Analysis) -> bool:
    kind = registered().get(analysis.method)
    return bool(kind and set(_NAMES) & set(kind.holds))


def _note(project: Project, analysis: Analysis) -> str:
    if project.outdated_under(analysis.id):
        return msg("out of date")
    return msg("has cautions") if analysis.cautions else ""
