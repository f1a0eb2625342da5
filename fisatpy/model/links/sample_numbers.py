"""Keeps a setting that names a sample by its number on that sample, when others come or go."""

from dataclasses import replace

from fisatpy.model.lengths import LengthData
from fisatpy.model.method import registered
from fisatpy.model.project import Analysis, Link, Project, Setting


def renumbered(project: Project, data_set: int, old: LengthData, new: LengthData) -> Project:
    """Whatever was set for a sample that is gone is cleared."""
    numbers = _numbers_now(old, new)
    if all(then == now for then, now in numbers.items()):
        return project
    for analysis in list(project.analyses.values()):
        if _numbers_as(project, analysis, data_set):
            moved = {
                name: _moved(analysis.settings.get(name), parameter.sample_every, numbers)
                for name, parameter in registered()[analysis.method].parameters.items()
                if parameter.sample_every and name in analysis.settings
            }
            project = project.with_item(replace(analysis, settings=analysis.settings | moved))
    return project


def _numbers_now(old: LengthData, new: LengthData) -> dict[int, int | None]:
    """An edit keeps the very samples that it does not touch, and changes others in their place."""
    now, before = {id(s): n for n, s in enumerate(new.samples, 1)}, set(map(id, old.samples))
    changed = {n: n for key, n in now.items() if key not in before}
    return {n: now.get(id(s), changed.get(n)) for n, s in enumerate(old.samples, 1)}


def _numbers_as(project: Project, analysis: Analysis, data_set: int) -> bool:
    """Whether it reads the data set, or a table made from it. Prepared lengths count afresh."""
    kind = registered().get(analysis.method)
    for name, parameter in kind.parameters.items() if kind else ():
        if parameter.is_data and isinstance(link := analysis.settings.get(name), Link):
            source = project.analyses.get(link.source) if link.key else None
            if link.source == data_set or (source and _numbers_as(project, source, data_set)):
                return True
    return False


def _moved(setting: Setting, every: int, numbers: dict[int, int | None]) -> Setting:
    if isinstance(setting, int):
        return numbers.get(setting, setting)
    if not isinstance(setting, tuple):
        return setting
    groups = (setting[i : i + every] for i in range(0, len(setting), every))
    moved = ((numbers.get(int(then), then), rest) for then, *rest in groups)
    return tuple(x for now, rest in moved if now is not None for x in (float(now), *rest))
