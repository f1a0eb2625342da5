"""Adding analyses to the project, and the data that they need."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from fisatpy.errors import FisatError
from fisatpy.files.inputs import example_inputs
from fisatpy.files.sheets import Workbook
from fisatpy.gui.document import Document
from fisatpy.gui.import_actions import ask_for_data, import_workbook
from fisatpy.gui.import_dialog.dialog import Purpose
from fisatpy.model.commands import AddAnalysis, AddData, Configure
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Method, find_method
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
        roles = _roles(analysis, self.parameter)
        names = [role.name.replace("_", " ").capitalize() for role in roles] or ["Column 1"]
        blank = TableData(dict.fromkeys(names, ()))
        name = f"{analysis.name}: {parameters[self.parameter].label.lower()}"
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
            project = AddData(f"{title} (example)", data).apply(project)
        return AddAnalysis(self.method, stock, settings).apply(project)


def _roles(analysis: Analysis, table: str) -> tuple[Parameter, ...]:
    parameters = find_method(analysis.method).parameters.values()
    return tuple(p for p in parameters if p.kind == "column" and p.table == table)


def add_method(document: Document, kind: type[Method]) -> None:
    stock = document.selected_data.id if document.selected_data else None
    document.do(f"Add {kind.title}", AddAnalysis(kind.name, stock), select=True)


def show_method(document: Document, method: str) -> None:
    """Go to the stock's analysis by this method, which is added if there is none."""
    if analysis := document.analysis(method):
        document.select(analysis.id)
    else:
        label = f"Add {find_method(method).title}"
        document.do(label, AddAnalysis(method, document.stock), select=True)


def go_on(document: Document, analysis: Analysis) -> None:
    """Show the analysis that this one leads to. A new one takes all that it can from this one."""
    if (result := analysis.result) is None:
        return
    kind, offers = find_method(result.leads_to), {x.name for x in result.values + result.tables}
    for taker in document.project.analyses_of(analysis.stock, kind.name):
        if analysis.id in taker.sources:
            document.select(taker.id)
            return
    links: dict[str, Setting] = {
        name: Link(analysis.id, p.link) for name, p in kind.parameters.items() if p.link in offers
    }
    document.do(f"Add {kind.title}", AddAnalysis(kind.name, analysis.stock, links), select=True)


def add_example(document: Document, kind: type[Method]) -> None:
    if document.do(f"Try {kind.title}", AddExample(kind.name, example_inputs(kind))):
        analysis = document.project.analyses[document.project.next_id - 1]
        document.select(analysis.id)
        if kind.slow:
            document.run(analysis)


def import_for(
    parent: QWidget, document: Document, analysis: Analysis, parameter: Parameter
) -> None:
    purpose = _purpose(parent, document, analysis, parameter, ())
    ask_for_data(parent, document, purpose, table=parameter.kind == "table")


def unset(analysis: Analysis) -> list[Parameter]:
    """The inputs and parameters that an analysis needs, and has not been given."""
    parameters = find_method(analysis.method).parameters.values()
    return [p for p in parameters if p.required and analysis.settings.get(p.name) is None]


def _purpose(
    parent: QWidget,
    document: Document,
    analysis: Analysis,
    parameter: Parameter,
    used: tuple[str, ...],
) -> Purpose:
    def import_next(workbook: Workbook, used: tuple[str, ...]) -> None:
        tables = [p for p in unset(document.project.analyses[analysis.id]) if p.kind == "table"]
        others = [
            s for s in workbook.sheets if s.codes.size and not s.hidden and s.name not in used
        ]
        if tables and others:
            purpose = _purpose(parent, document, analysis, tables[0], used)
            import_workbook(parent, document, workbook, purpose, table=True)

    supply = partial(Supply, analysis.id, parameter.name)
    return Purpose(supply, _roles(analysis, parameter.name), parameter.label, used, import_next)
