"""The commands that give an analysis its data: imported, typed, or its method's example."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from fisatpy.errors import FisatError
from fisatpy.messages import msg
from fisatpy.model.commands import AddAnalysis, AddData, Configure
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import find_method
from fisatpy.model.parameters import Parameter
from fisatpy.model.project import Analysis, Link, Project, Setting
from fisatpy.model.tables import TableData

Data = LengthData | TableData


@dataclass(frozen=True)
class Supply:
    """Add a data set as an analysis's input. An analysis with no stock is filed under it."""

    analysis: int
    parameter: str
    name: str
    data: Data
    columns: dict[str, Setting] = field(default_factory=dict)

    def apply(self, project: Project) -> Project:
        if self.analysis not in project.analyses:
            raise FisatError("The analysis that these data were for has been removed.")
        added, analysis = project.next_id, project.analyses[self.analysis]
        project = AddData(self.name, self.data).apply(project)
        if analysis.stock is None:
            project = project.with_item(replace(analysis, stock=added))
        return Configure(analysis.id, {self.parameter: Link(added), **self.columns}).apply(project)


@dataclass(frozen=True)
class TypeTable:
    """Supply an empty table that has the columns which the method reads."""

    analysis: int
    parameter: str

    def apply(self, project: Project) -> Project:
        analysis = project.analyses[self.analysis]
        parameters = find_method(analysis.method).parameters
        roles = roles_of(analysis.method, self.parameter)
        # not translated: the method must recognise these headings
        names = [role.name.replace("_", " ").capitalize() for role in roles] or ["Column 1"]
        blank = TableData(dict.fromkeys(names, ()))
        name = msg("{name}: {part}", name=analysis.name, part=parameters[self.parameter].label)
        return Supply(analysis.id, self.parameter, name, blank).apply(project)


@dataclass(frozen=True)
class AddExample:
    """Add a method's example data, and an analysis of them."""

    method: str
    data: dict[str, Data]

    def apply(self, project: Project) -> Project:
        example, stock = find_method(self.method).example, project.next_id if self.data else None
        settings: dict[str, Setting] = {**example.settings}
        for name, data in self.data.items():
            settings[name] = Link(project.next_id)
            file, _, sheet = example.files[name].partition("#")
            title = sheet or Path(file).stem.replace("_", " ").capitalize()
            project = AddData(msg("{name} (example)", name=title), data).apply(project)
        return AddAnalysis(self.method, stock, settings).apply(project)


def roles_of(method: str, table: str) -> tuple[Parameter, ...]:
    """The columns that a method reads from one of its tables."""
    parameters = find_method(method).parameters.values()
    return tuple(p for p in parameters if p.kind == "column" and p.table == table)


def unset(analysis: Analysis) -> list[Parameter]:
    """The inputs and parameters that an analysis needs, and has not been given."""
    parameters = find_method(analysis.method).parameters.values()
    return [p for p in parameters if p.required and analysis.settings.get(p.name) is None]
