"""Which analysis a stock's current Linf, M or Z comes from."""

from dataclasses import dataclass
from functools import cache

from fisatpy.messages import msg
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Method, Standing, registered
from fisatpy.model.parameters import Parameter
from fisatpy.model.project import Analysis, DataSet, Link, Project, Setting
from fisatpy.model.result import Value, offered


@dataclass(frozen=True)
class Estimate:
    """A current value, with the analysis it first came from and that source in words."""

    value: Value
    analysis: int
    origin: str
    outdated: bool


def standing(analysis: Analysis, name: str) -> Standing:
    return registered().get(analysis.method, Method).standing(name)


def stock_readers(project: Project) -> list[int]:
    """The ids of the analyses that have an input declared with `from_stock`."""
    return [
        a.id
        for a in project.analyses.values()
        if a.method in registered() and _reads_stock(a.method)
    ]


@cache
def _reads_stock(method: str) -> bool:
    return any(parameter.from_stock for parameter in registered()[method].parameters.values())


def is_repeated(analysis: Analysis, name: str) -> bool:
    return standing(analysis, name) is Standing.REPEATED


def holder(project: Project, stock: int | None, name: str) -> Analysis | None:
    """The analysis that holds the stock's current value of this name, if any does."""
    kinds = registered()
    for analysis in project.analyses_of(stock):
        kind = kinds.get(analysis.method)
        if kind and name in kind.holds:
            return analysis
    return None


def current_source(project: Project, stock: int | None, name: str) -> Analysis | None:
    """The holder of a value; or else the analysis that others take it from; or else the oldest."""
    if held := holder(project, stock, name):
        return held
    analyses = project.analyses_of(stock)
    for analysis in analyses:
        for setting in analysis.settings.values():
            if isinstance(setting, Link) and setting.key == name and not setting.table:
                source = project.analyses.get(setting.source)
                if source and source.stock == stock:
                    return source
    return next((a for a in analyses if estimates(a, name)), None)


def estimates(analysis: Analysis, name: str) -> bool:
    """Whether it gives a value of this name for the stock itself."""
    is_general = standing(analysis, name) is Standing.GENERAL
    return analysis.result is not None and name in analysis.result and not is_general


def current_estimate(project: Project, stock: int | None, name: str) -> Estimate | None:
    source = current_source(project, stock, name)
    if source is None:
        return None
    value, origin = offered(source.result).get(name), source.name
    if source is holder(project, stock, name):
        setting = source.settings.get(name)
        origin = describe(project, setting)
        if isinstance(setting, Link) and setting.source in project.analyses:
            # The first source has the interval, and has the value even while its holder waits.
            source = project.analyses[setting.source]
            first = offered(source.result, setting.table, setting.row).get(name)
            value = first if first and (value is None or first.unit == value.unit) else value
    if value is None:
        return None
    return Estimate(value, source.id, origin, bool(project.outdated_under(source.id)))


def describe(project: Project, setting: Setting) -> str:
    """Where a setting comes from, in a few words."""
    if not isinstance(setting, Link):
        return msg("set by hand")
    source = project.item(setting.source)
    if source is None:
        return msg("a removed item")
    if setting.table:
        row = setting.year.removesuffix(".0") or msg("no. {row}", row=setting.row + 1)
        return msg("{name}, {row}", name=source.name, row=row)
    for table in source.result.tables if isinstance(source, Analysis) and source.result else ():
        if table.name == setting.key:
            return msg("{name}: {part}", name=source.name, part=table.title)
    return source.name


def candidates(project: Project, parameter: Parameter, taker: int | None = None) -> list[Link]:
    """Everything that a parameter of the analysis `taker` could be linked to."""
    links = [Link(d.id) for d in project.data_sets.values() if _suits(d, parameter)]
    barred = project.downstream([] if taker is None else [taker])
    for analysis in project.analyses.values():
        result = analysis.result
        if result is None or analysis.id in barred:
            continue
        if parameter.kind == "lengths" and result.lengths is not None:
            links.append(Link(analysis.id))
        elif parameter.kind == "table":
            links += [Link(analysis.id, table.name) for table in result.tables]
        elif (
            parameter.link
            and parameter.link in result
            and not is_repeated(analysis, parameter.link)
        ):
            links.append(Link(analysis.id, parameter.link))
    return links


def starting_settings(
    project: Project, kind: type[Method], stock: int | None
) -> dict[str, Setting]:
    """A new analysis's settings: linked wherever the stock has the value, else the defaults."""
    settings: dict[str, Setting] = {}
    data_set = project.data_sets.get(stock) if stock is not None else None
    for name, parameter in kind.parameters.items():
        settings[name] = None if parameter.required else parameter.default
        if kind.standing(name) is Standing.GENERAL:
            continue
        if parameter.is_data and parameter.link:
            for analysis in project.analyses_of(stock):
                if analysis.result and parameter.link in [t.name for t in analysis.result.tables]:
                    settings[name] = Link(analysis.id, parameter.link)
                    break
        elif parameter.link and (source := current_source(project, stock, parameter.link)):
            settings[name] = Link(source.id, parameter.link)
        # An optional table is something extra, which the stock's own data cannot be taken for.
        is_extra = parameter.kind == "table" and not (parameter.required or parameter.from_stock)
        if settings[name] is None and data_set and not is_extra and _suits(data_set, parameter):
            settings[name], data_set = Link(data_set.id), None
    return settings


def _suits(data_set: DataSet, parameter: Parameter) -> bool:
    kind = "lengths" if isinstance(data_set.data, LengthData) else "table"
    return parameter.kind == kind or bool(parameter.from_stock)
