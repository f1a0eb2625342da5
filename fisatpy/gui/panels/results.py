"""What the panels that show analyses have in common."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtWidgets import QMenu

from fisatpy.files.workbook import result_sheets, write_workbook
from fisatpy.gui.dialogs.files import WORKBOOKS, save_as
from fisatpy.gui.look import action, menu_text
from fisatpy.gui.panels.panel import Panel
from fisatpy.gui.widgets.notes import Notes
from fisatpy.gui.widgets.pages import Pages, Part
from fisatpy.gui.widgets.tiles import Tiles
from fisatpy.model.project import Analysis


class ResultsPanel(Panel):
    """A line of values, pages of figures and tables, then whatever a subclass adds, then notes."""

    def build(self) -> None:
        self.readout, self.pages, self.notes = Tiles("Results"), Pages(self.document), Notes()
        self.pages.turned.connect(self.refresh)
        self.pages.exporting.connect(self._add_workbook_exports)
        self.body.addWidget(self.pages, 1)
        self.body.addWidget(self.readout)
        self.body.addWidget(self.notes)

    def analyses(self) -> list[Analysis]:
        """The analyses in view."""
        raise NotImplementedError

    def show_notes(self, analyses: Iterable[Analysis], hints: Iterable[str] = ()) -> None:
        """Say what stops or weakens the analyses, leaving out what the pages already say."""
        said = [slot.message.text() for slot in self.pages.slots if slot.currentIndex() == 0]
        problems, cautions = [], []
        for analysis in analyses:
            # The first trouble is the cause, and the rest are waiting for it.
            problems += [analysis.trouble] if analysis.trouble else []
            for stale in self.document.project.outdated_under(analysis.id):
                cautions.append(
                    f"“{stale.name}” is out of date, as its inputs changed. Press Update (F5)."
                )
            cautions += [caution.message for caution in analysis.cautions]
        problems = [problem for problem in problems[:1] if problem not in said]
        self.notes.show_notes(problems, cautions, [*hints, *self.pages.hints])

    def _add_workbook_exports(self, menu: QMenu) -> None:
        menu.addSeparator()
        for analysis in self.analyses():
            if analysis.result and analysis.result.values:
                text = f"Save all of “{menu_text(analysis.name)}” to Excel…"
                menu.addAction(action(menu, text, partial(self._save_workbook, analysis)))

    def _save_workbook(self, analysis: Analysis) -> None:
        sheets = result_sheets(analysis.cautioned_result) if analysis.cautioned_result else []
        save_as(self, "Save results", analysis.name, WORKBOOKS, lambda p: write_workbook(p, sheets))


def part_of(analysis: Analysis | None, kind: str, name: str, stretch: int = 1) -> Part:
    """An analysis's figure or table (`kind`) by name, or else the reason why there is none."""
    if analysis is None:
        return Part(
            None, None, "This analysis has been removed. Add it again from the Methods menu."
        )
    result = analysis.result
    things = (result.figures if kind == "figure" else result.tables) if result else ()
    content = next((thing for thing in things if thing.name == name), None)
    return Part(analysis, content, analysis.trouble or "Run the analysis to see this.", stretch)
