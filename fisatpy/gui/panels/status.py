"""The status panel: the verdict in words, and what it rests on."""

from collections.abc import Iterable
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from fisatpy.gui.look import plain_label
from fisatpy.gui.panels.steps import Shows, StepPanel, keys
from fisatpy.messages import Prose, msg, render, tr
from fisatpy.model.figure import Figure
from fisatpy.model.project import Analysis
from fisatpy.model.result import Table


class StatusPanel(StepPanel):
    key, title = "status", msg("7  Status")
    methods = ("stock-status", "data-quality", "spawning-potential")
    start_text = msg("Assess this stock…")
    page_parts: ClassVar = {
        msg("Verdict"): (Shows(Table, "status"),),
        msg("E and SPR"): (Shows(Figure, "e"), Shows(Figure, "spr")),
        msg("Bands"): (Shows(Figure, "growth"), Shows(Figure, "yield")),
        msg("What matters"): (Shows(Figure, "influence"),),
        msg("By year"): (Shows(Figure, "years", 3), Shows(Table, "years", 2)),
        msg("Data quality"): (Shows(Table, "findings", of="data-quality"),),
    }
    stacked = True
    values = keys("stock-status", "e", "spr", "z")
    fields = keys("spawning-potential", "maturity_l50", "maturity_l95")

    def begin(self) -> None:
        self.assess()

    def build(self) -> None:
        super().build()
        self.verdict, self.findings = _words("Verdict", bold=True), _words("Findings")

        self.body.insertWidget(0, self.verdict)
        self.body.insertWidget(self.body.indexOf(self.pages) + 1, self.findings)

    def shown_parts(self) -> dict[str, tuple[Shows, ...]]:
        result = self.analyses()[0].result
        has_years = result is not None and any(table.name == "years" for table in result.tables)
        return {t: p for t, p in self.page_parts.items() if has_years or p[0].name != "years"}

    def refresh(self) -> None:
        status = self.analyses()[0]
        is_current = not self.document.project.outdated_under(status.id)
        words = [*map(render, status.result.conclusions)] if status.result else []
        self.verdict.setText(
            "".join(words[:1]) if is_current else tr("Out of date. Press Update (F5).")
        )
        self.findings.setText(" ".join(words[1:]))
        self.findings.setVisible(is_current and self.pages.tabs.currentIndex() <= 0)
        super().refresh()

    def show_notes(self, analyses: Iterable[Analysis], hints: Iterable[str] = ()) -> None:
        """The verdict rests on the whole chain, so all its cautions belong here."""
        project, status = self.document.project, self.analyses()[0]
        beneath = (project.analyses.get(i) for i in sorted(project.upstream(status.id)))
        super().show_notes([*analyses, *(a for a in beneath if a)], hints)


def _words(name: Prose, *, bold: bool = False) -> QLabel:
    label = plain_label(wrap=True, bold=bold)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setAccessibleName(tr(name))
    label.setMargin(4)
    return label
