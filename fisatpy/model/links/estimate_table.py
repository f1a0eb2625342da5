"""The table of all that a stock's analyses have estimated, for a method that compares them."""

from functools import cache

from fisatpy.messages import msg
from fisatpy.model.links.sources import is_repeater
from fisatpy.model.method import registered
from fisatpy.model.project import Analysis, Project
from fisatpy.model.tables import Cell, TableData
from fisatpy.model.units import convert


def gatherers(project: Project) -> list[int]:
    """The ids of the analyses that have an input declared with `gathers`."""
    return [
        analysis.id
        for analysis in project.analyses.values()
        if analysis.method in registered() and _gathers(analysis.method)
    ]


@cache
def _gathers(method: str) -> bool:
    return any(parameter.gathers for parameter in registered()[method].parameters.values())


def gathered(project: Project, stock: int, names: tuple[str, ...]) -> TableData:
    """A row for each analysis of the stock that gives any of these values.

    The columns are `analysis_id`, `name`, `in_use`, `note`, and each value with its `_low` and
    `_high`. What rests on a gatherer is left out, so there can be no loop.
    """
    barred = project.downstream(gatherers(project))
    barred |= {a.id for a in project.analyses_of(stock) if is_repeater(a)}
    rows = [
        (analysis, {value.name: value for value in analysis.result.values})
        for analysis in project.analyses_of(stock)
        if analysis.id not in barred and analysis.result
        if any(name in analysis.result for name in names)
    ]
    columns: dict[str, tuple[Cell, ...]] = {
        "analysis_id": tuple(float(analysis.id) for analysis, _ in rows),
        "name": tuple(analysis.name for analysis, _ in rows),
        "in_use": tuple(float(_holds(analysis, names)) for analysis, _ in rows),
        "note": tuple("" if _holds(a, names) else _note(project, a) for a, _ in rows),
    }
    units = {}
    for name in names:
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


def _holds(analysis: Analysis, names: tuple[str, ...]) -> bool:
    kind = registered().get(analysis.method)
    return bool(kind and set(names) & set(kind.holds))


def _note(project: Project, analysis: Analysis) -> str:
    if project.outdated_under(analysis.id):
        return msg("out of date")
    return msg("has cautions") if analysis.cautions else ""
