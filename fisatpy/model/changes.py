"""What differs between two states of a project."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fisatpy.messages import msg, show_number
from fisatpy.model.lengths import LengthData
from fisatpy.model.project import Analysis, DataSet, Project
from fisatpy.model.result import Column, Table, offered
from fisatpy.model.units import titled

_Row = tuple[str, str, float, float]
_MOST_CELLS = 50


def changes(before: Project, now: Project) -> Table:
    """The counts and the estimates that differ, and the items added, removed or out of date."""
    rows: list[_Row] = []
    for item_id in sorted({*before.data_sets, *before.analyses, *now.data_sets, *now.analyses}):
        old, new = before.item(item_id), now.item(item_id)
        if isinstance(old, DataSet) and isinstance(new, DataSet):
            rows += _data_changes(old, new)
        elif isinstance(old, Analysis) and isinstance(new, Analysis):
            rows += _result_changes(_name(now, new), old, new)
        elif item := new or old:
            name = _name(now if new else before, item)
            rows.append((name, msg("added" if new else "removed"), math.nan, math.nan))
    was, is_now = (np.array([row[i] for row in rows], dtype=float) for i in (2, 3))
    with np.errstate(all="ignore"):
        percent = 100 * (is_now - was) / np.abs(was)
    columns = (
        Column("where", "Where", tuple(row[0] for row in rows)),
        Column("what", "What", tuple(row[1] for row in rows)),
        Column("before", "Before", was),
        Column("now", "Now", is_now),
        Column("change", "Change", np.where(np.isfinite(percent), percent, np.nan), "%"),
    )
    return Table("changes", "Changes", columns)


def _name(project: Project, item: DataSet | Analysis) -> str:
    stock = project.item(item.stock) if isinstance(item, Analysis) else None
    if stock and len(project.data_sets) > 1:
        return msg("{name}: {part}", name=stock.name, part=item.name)
    return item.name


def _data_changes(old: DataSet, new: DataSet) -> Iterator[_Row]:
    a, b = old.data, new.data
    if a == b:
        return
    if isinstance(a, LengthData) and isinstance(b, LengthData) and a.counts.shape == b.counts.shape:
        cells = np.argwhere(a.counts != b.counts)
        if len(cells) <= _MOST_CELLS:
            for row, column in cells:
                what = msg(
                    "Count at {length:g} {unit} in {sample}",
                    length=b.midlengths[row],
                    unit=b.unit,
                    sample=b.samples[column].label,
                )
                yield new.name, what, a.counts[row, column], b.counts[row, column]
            if replace(a, counts=b.counts, cautions=b.cautions) == b:
                return
    yield new.name, msg("edited"), math.nan, math.nan


def _result_changes(name: str, old: Analysis, new: Analysis) -> Iterator[_Row]:
    if new.outdated and not old.outdated:
        yield name, msg("out of date: update it to see its changes"), math.nan, math.nan
    if old.result is new.result:
        return
    was, now, slight = offered(old.result), offered(new.result), []
    for key, value in (was | now).items():
        a, b = (values[key].number if key in values else math.nan for values in (was, now))
        if math.isclose(a, b, rel_tol=1e-9):
            continue
        if show_number(a) == show_number(b):
            slight.append(value.label)
        else:
            yield name, titled(value.label, value.unit), a, b
    if slight:
        yield name, msg("Too little to show: {slight}", slight=slight), math.nan, math.nan
