"""The panels of the standard chain. Each is a declaration of what it shows."""

from collections.abc import Iterable
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from fisatpy.gui.analysis_actions import show_method
from fisatpy.gui.assess_action import assess_stock
from fisatpy.gui.document import Document
from fisatpy.gui.look import button, plain_label
from fisatpy.gui.panels.results import ResultsPanel, part_of
from fisatpy.gui.widgets.form import Form, Key
from fisatpy.gui.widgets.pages import Page
from fisatpy.gui.widgets.tiles import Tile
from fisatpy.methods.assessment.chain import AddChain
from fisatpy.model.commands import Batch, UseDownstream
from fisatpy.model.links.sources import current_estimate
from fisatpy.model.project import Analysis
from fisatpy.model.units import show_number

Shows = tuple[str, str, str, int]
"""A method, "figure" or "table", that figure's or table's name, and its share of the page."""

_INVITATION = "Next, press Assess: it fits growth and fills in every panel."


class StepPanel(ResultsPanel):
    methods: ClassVar[tuple[str, ...]]
    """The first is the one that the panel is about."""
    page_parts: ClassVar[dict[str, tuple[Shows, ...]]]
    stacked: ClassVar[bool] = False
    values: ClassVar[tuple[Key, ...]]
    fields: ClassVar[tuple[Key, ...]]
    columns: ClassVar[int] = 2
    start_text: ClassVar[str] = "Add the assessment's steps"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.start = button(self.start_text, self.begin)
        self.when_empty.insertWidget(2, self.start, alignment=Qt.AlignmentFlag.AlignCenter)

    @property
    def help_topic(self) -> str:
        return self.methods[0]

    def lacking(self) -> str:
        self.start.setVisible(self.document.has_lengths)
        if not self.document.has_lengths:
            return (
                "This needs length frequencies. Open a length sheet, or select one in the project."
            )
        if self.document.analysis(self.methods[0]) is None:
            return "This data set has no such analysis yet."
        return ""

    def begin(self) -> None:
        """Add what the panel lacks."""
        if self.document.stock is not None:
            self.document.do(self.start_text, AddChain(self.document.stock))

    def build(self) -> None:
        super().build()
        self.form = Form(self.document, self.fields, self.columns)
        self.body.insertWidget(self.body.indexOf(self.notes), self.form)
        self.assess_button = button("Assess this stock…", self.assess, "assess")
        self._invitation = QWidget()
        row = QHBoxLayout(self._invitation)
        row.setContentsMargins(4, 0, 0, 0)
        row.addWidget(plain_label(_INVITATION, wrap=True), 1)
        row.addWidget(self.assess_button)
        self.body.insertWidget(0, self._invitation)

    def assess(self) -> None:
        assess_stock(self.window(), self.document)

    def analyses(self) -> list[Analysis]:
        return [a for method in self.methods if (a := self.document.analysis(method))]

    def shown_parts(self) -> dict[str, tuple[Shows, ...]]:
        return self.page_parts

    def pages_of(self, analyses: dict[str, Analysis]) -> list[Page]:
        return [
            Page(title, tuple(part_of(analyses.get(p[0]), *p[1:]) for p in parts), self.stacked)
            for title, parts in self.shown_parts().items()
        ]

    def refresh(self) -> None:
        analyses = {analysis.method: analysis for analysis in self.analyses()}
        self.pages.show_pages(self.pages_of(analyses))
        curve = self.document.analysis("growth-curve")
        is_waiting = curve is not None and curve.settings.get("linf") is None
        # On the growth panel, its going would move the figure under the first drag.
        self._invitation.setVisible(is_waiting and "growth-curve" not in self.methods)
        results = {method: a.result for method, a in analyses.items() if a.result}
        values = [results[m].value(name) for m, name in self.values if name in results.get(m, ())]
        self.readout.show_tiles([Tile.of(value) for value in values])
        self.form.show_analyses(analyses)
        self.show_notes(analyses.values())


def keys(method: str, *names: str) -> tuple[Key, ...]:
    return tuple((method, name) for name in names)


class RestructuredPanel(StepPanel):
    key, title = "restructured", "2  Restructured"
    methods = ("restructure",)
    page_parts: ClassVar = {
        "Peaks and troughs": (("restructure", "figure", "scores", 1),),
        "Scores": (("restructure", "table", "scores", 1),),
    }
    values = keys("restructure", "peaks", "asp")
    fields = keys("restructure", "window")
    columns = 1


class CatchCurvePanel(StepPanel):
    key, title = "catch-curve", "4  Catch curve"
    methods = ("catch-curve", "pauly-m", "exploitation", "left-arm-selection")
    page_parts: ClassVar = {
        "Figures": (
            ("catch-curve", "figure", "points", 3),
            ("left-arm-selection", "figure", "selection", 2),
        ),
        "Points": (("catch-curve", "table", "points", 1),),
        "Selection": (("left-arm-selection", "table", "selection", 1),),
    }
    values = (
        *keys("catch-curve", "z", "r2"),
        *keys("exploitation", "f", "e"),
        *keys("left-arm-selection", "lc", "l75"),
    )
    fields = (
        *keys("catch-curve", "first", "last"),
        *keys("pauly-m", "temperature", "schooling"),
        ("exploitation", "m"),
        ("left-arm-selection", "mortality"),
    )

    def build(self) -> None:
        super().build()
        tip = "Let this panel's Z and Lc drive the other analyses."
        self.use_button = button("Use these", self._use, "link", tip)
        self.pages.tools.insertWidget(self.pages.tools.count() - 1, self.use_button)
        self.in_use = plain_label(wrap=True, muted=True)
        self.body.insertWidget(self.body.indexOf(self.form), self.in_use)

    def _own_sources(self) -> dict[str, Analysis]:
        found = {"z": "catch-curve", "lc": "left-arm-selection"}
        analyses = {name: self.document.analysis(method) for name, method in found.items()}
        return {name: a for name, a in analyses.items() if a and not a.trouble}

    def _use(self) -> None:
        names = ("z", "lc", "l75")
        uses = (UseDownstream(source.id, names=names) for source in self._own_sources().values())
        self.document.do("Use the catch curve's Z and Lc", Batch((*uses,)))

    def show_notes(self, analyses: Iterable[Analysis], hints: Iterable[str] = ()) -> None:
        others = [
            f"{e.value.label} {show_number(e.value.number)} ({e.origin})"
            for name, own in self._own_sources().items()
            if (e := current_estimate(self.document.project, own.stock, name))
            if e.analysis != own.id
        ]
        self.use_button.setVisible(bool(others))
        self.in_use.setText(f"The assessment uses other values: {', '.join(others)}.")
        self.in_use.setVisible(bool(others))
        super().show_notes(analyses, hints)


class VpaPanel(StepPanel):
    key, title = "vpa", "5  VPA"
    methods = ("length-vpa",)
    page_parts: ClassVar = {
        "Chart and table": (
            ("length-vpa", "figure", "classes", 3),
            ("length-vpa", "table", "classes", 2),
        ),
        "Chart": (("length-vpa", "figure", "classes", 1),),
        "Table": (("length-vpa", "table", "classes", 1),),
    }
    stacked = True
    values = keys("length-vpa", "recruits", "mean_f", "biomass", "unraised_biomass", "yield")
    fields = keys(
        "length-vpa",
        *("terminal_f", "solution", "last_class", "plus_group"),
        *("lw_a", "lw_b", "total_catch", "total_numbers"),
    )


class YieldPanel(StepPanel):
    key, title = "yield", "6  Yield per recruit"
    methods = ("relative-yield",)
    page_parts: ClassVar = {
        "Yield": (("relative-yield", "figure", "yield", 1),),
        "Biomass": (("relative-yield", "figure", "biomass", 1),),
        "Isopleths": (("relative-yield", "figure", "isopleths", 1),),
        "Table": (("relative-yield", "table", "curves", 1),),
    }
    values = keys(
        "relative-yield", "trial_yield_change", "e_max", "e_01", "e_50", "e_max_selection"
    )
    fields = keys(
        "relative-yield",
        *("m_over_k", "isopleths", "lc_over_linf", "trial_lc_over_linf", "e", "trial_e"),
    )

    def build(self) -> None:
        super().build()
        self.predict_button = button(
            "Try another mesh or effort (Thompson-Bell)",
            lambda: show_method(self.document, "thompson-bell"),
            tip="Predict yield, value and biomass from the VPA.",
        )
        at = self.body.indexOf(self.notes)
        self.body.insertWidget(at, self.predict_button, alignment=Qt.AlignmentFlag.AlignRight)

    def refresh(self) -> None:
        super().refresh()
        # A prediction that was added before the VPA has a table would not be linked to it.
        vpa = self.document.analysis("length-vpa")
        self.predict_button.setEnabled(bool(vpa and vpa.result and not vpa.trouble))
