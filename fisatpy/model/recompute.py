"""Following links, and bringing analyses up to date after a change."""

from collections.abc import Iterable
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

from fisatpy.errors import FisatError, MissingSetting
from fisatpy.messages import msg
from fisatpy.model.links.sources import stock_readers
from fisatpy.model.method import Method, find_method, length_unit_of, registered
from fisatpy.model.parameters import Parameter
from fisatpy.model.project import Analysis, DataSet, Halt, Link, Project
from fisatpy.model.result import Result, Value, offered
from fisatpy.model.units import convert


class _Waiting(FisatError):
    """A source has no answer."""


_HALTS: dict[type, Halt] = {_Waiting: Halt.WAITING, MissingSetting: Halt.UNSET}


def follow(project: Project, link: Link, parameter: Parameter) -> Any:
    """What a link points at: data, or a `Value`. An optional number with no source is None."""
    source = project.item(link.source)
    if source is None:
        raise FisatError(
            "{label} came from something that has been removed. Type it, choose another source, or "
            "undo the removal.",
            label=parameter.label,
        )
    if isinstance(source, DataSet):
        return parameter.from_stock(project, source) if parameter.from_stock else source.data
    found = source.result and _part(source.result, link, parameter)
    if found is None and source.trouble:
        found = _held(project, source, link.key)
    if found is not None or (parameter.default is None and not parameter.is_data):
        return found
    if source.halt is Halt.WAITING:
        raise _Waiting(source.problem)
    if source.result is None:
        reason = source.problem or msg("Run it first.")
    else:
        reason = source.result.problem or msg("It gives no {label}.", label=parameter.label)
    raise _Waiting("Waiting for “{name}”. {reason}", name=source.name, reason=reason)


def _held(project: Project, source: Analysis, name: str) -> Value | None:
    """What a holder was given, where its own failure says nothing against that value."""
    kind = registered().get(source.method)
    if kind is None or name not in kind.always_passes_on:
        return None
    settings, parameter = resolved(project, source, strict=False), kind.parameters[name]
    if settings.get(name) is None:
        return None
    return Value(name, parameter.label, settings[name], parameter.unit_in(length_unit_of(settings)))


def _part(result: Result, link: Link, parameter: Parameter) -> Any:
    if parameter.kind == "lengths":
        return result.lengths
    if parameter.kind == "table":
        return next((t.as_data() for t in result.tables if t.name == link.key), None)
    return offered(result, link.table, link.row).get(link.key)


def resolved(project: Project, analysis: Analysis, *, strict: bool = True) -> dict[str, Any]:
    """The settings with each link replaced by what it points at, in this analysis's units.

    Unless `strict`, a link that cannot be followed gives None.
    """
    parameters = find_method(analysis.method).parameters
    settings: dict[str, Any] = dict(analysis.settings)
    for name, setting in analysis.settings.items():
        if isinstance(setting, Link) and name in parameters:
            partner = analysis.settings.get(parameters[name].only_with, setting)
            if not (isinstance(partner, Link) and partner.source == setting.source):
                settings[name] = None
                continue
            try:
                settings[name] = follow(project, setting, parameters[name])
            except FisatError:
                if strict:
                    raise
                settings[name] = None
    unit = length_unit_of(settings)
    for name, value in settings.items():
        if isinstance(value, Value):
            parameter = parameters[name]
            number = convert(value.number, value.unit, parameter.unit_in(unit))
            # An impossible estimate, such as a negative F, is no use to an optional parameter.
            is_unusable = parameter.default is None and not parameter.allows(number)
            settings[name] = None if is_unusable else number
    return settings


def command_of(project: Project, analysis: Analysis) -> Method:
    """The command object that an analysis stands for now."""
    kind, settings = find_method(analysis.method), resolved(project, analysis)
    for name, parameter in kind.parameters.items():
        if parameter.if_empty and settings.get(name) is None:
            told = parameter.if_empty(project, analysis)
            settings[name] = told if told is not None and parameter.allows(told) else None
    return kind.create(settings)


def recompute(project: Project, changed: Iterable[int]) -> Project:
    """Update all that rests on the changed items. Quick analyses rerun; slow ones are marked."""
    project = _recompute(project, changed)
    # What reads a whole stock has no links to its analyses, so it comes last, after any change.
    return _recompute(project, last) if (last := stock_readers(project)) else project


def paused(project: Project, ids: Iterable[int]) -> Project:
    """Leave these analyses out of recomputing until `resumed`.

    So that no stale number can be shown, a quick one loses its result and a slow one is marked.
    """
    for analysis in (project.analyses[i] for i in ids):
        kind = registered().get(analysis.method)
        if kind and analysis.halt is not Halt.PAUSED:
            problem = msg("It is worked out when the drag ends.")
            project = project.with_item(_stopped(analysis, kind, Halt.PAUSED, problem))
    return project


def resumed(project: Project) -> Project:
    """The project with its paused analyses up to date, or the very same one if it has none."""
    waiting = [a for a in project.analyses.values() if a.halt is Halt.PAUSED]
    for analysis in waiting:
        project = project.with_item(replace(analysis, problem="", halt=None))
    return recompute(project, [a.id for a in waiting]) if waiting else project


def _recompute(project: Project, changed: Iterable[int]) -> Project:
    affected = project.downstream(changed) & project.analyses.keys()
    graph = {i: project.analyses[i].sources & affected for i in sorted(affected)}
    try:
        order = list(TopologicalSorter(graph).static_order())
    except CycleError:
        raise FisatError(
            "That link would make an analysis depend on its own answer. Type the value instead."
        ) from None
    analyses = dict(project.analyses)
    project = replace(project, analyses=analyses)
    for analysis_id in order:
        analyses[analysis_id] = _refreshed(project, _on_its_years(project, analyses[analysis_id]))
    return project


def _on_its_years(project: Project, analysis: Analysis) -> Analysis:
    """Move each link to the row that its year is in now, or past the end if the year is gone."""
    for name, link in analysis.settings.items():
        if isinstance(link, Link) and link.year:
            source = project.analyses.get(link.source)
            for table in source.result.tables if source and source.result else ():
                if table.name == link.table:
                    moved = replace(link, row=(*table.years, link.year).index(link.year))
                    analysis = replace(analysis, settings=analysis.settings | {name: moved})
    return analysis


def _refreshed(project: Project, analysis: Analysis) -> Analysis:
    if analysis.halt is Halt.PAUSED:
        return analysis
    try:
        kind = find_method(analysis.method)
    except FisatError:
        # A later version made this result, and only that version could make it again.
        return replace(analysis, outdated=True)
    try:
        command = command_of(project, analysis)
        if analysis.result and _answers(analysis.result, command):
            return (
                replace(analysis, problem="", halt=None, outdated=False) if kind.slow else analysis
            )
        if kind.slow:
            return replace(analysis, problem="", halt=None, outdated=analysis.result is not None)
        return replace(analysis, result=command.run(), problem="", halt=None, outdated=False)
    except FisatError as error:
        return _stopped(analysis, kind, _HALTS.get(type(error), Halt.FAILED), str(error))


def _stopped(analysis: Analysis, kind: type[Method], halt: Halt, problem: str) -> Analysis:
    kept = analysis.result if kind.slow else None
    return replace(analysis, result=kept, problem=problem, halt=halt, outdated=kept is not None)


def _answers(result: Result, command: Method) -> bool:
    made, wanted = result.provenance, command.provenance()
    if made is None or made.inputs != wanted.inputs:
        return False
    # A parameter that the saving version lacked was, in effect, at its default.
    return all(
        made.parameters.get(name, command.parameters[name].default) == value
        for name, value in wanted.parameters.items()
    )
