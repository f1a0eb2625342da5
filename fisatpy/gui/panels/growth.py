"""The growth panel: the curve over the samples, the automatic fits and their rival optima."""

from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton

from fisatpy.gui.adding import show_method
from fisatpy.gui.look import action, button, icon, tooltip
from fisatpy.gui.panels.steps import StepPanel, keys
from fisatpy.gui.widgets.pages import Part, Slot
from fisatpy.methods.chain import GROWTH, GROWTH_FITS
from fisatpy.model.commands import Fit
from fisatpy.model.method import find_method
from fisatpy.model.project import Analysis, Link, Setting


class GrowthPanel(StepPanel):
    key, title = "growth", "3  Growth"
    methods = ("growth-curve",)
    page_parts: ClassVar = {"Growth curve": (("growth-curve", "figure", "curve", 1),)}
    values = keys("growth-curve", "rn", "esp", "asp", "phi_prime")
    fields = keys("growth-curve", "linf", "amplitude", "k", "winter_point", "anchor", "show")

    def build(self) -> None:
        super().build()
        self.fit_button = self._fit_button()
        self.refine_button = button("Refine", self.refine, tip="Find the best curve near this one.")
        self.pages.tools.insertWidget(0, self.fit_button)
        self.pages.tools.insertWidget(1, self.refine_button)
        compare = partial(show_method, self.document, "compare-growth")
        self.compare_button = button("Compare", compare, tip="See all the growth estimates.")
        self.pages.tools.insertWidget(2, self.compare_button)
        self.pages.tools.insertWidget(self.pages.tools.count() - 2, self.readout, 100)
        self._listed = GROWTH_FITS[0]
        self.rivals = Slot(self.document)
        self.rivals.setFixedHeight(5 * (self.fontMetrics().height() + 5) + 2)
        self.pages.exporting.connect(self.rivals.add_exports)
        row = QHBoxLayout()
        row.addWidget(self.form, 12)
        row.addWidget(self.rivals, 10)
        self.body.insertLayout(self.body.indexOf(self.notes), row)

    def _fit_button(self) -> QToolButton:
        made, menu = QToolButton(), QMenu(self)
        for method in GROWTH_FITS:
            title = find_method(method).title
            menu.addAction(action(menu, title, partial(self.fit, method)))
        menu.addSeparator()
        for method in GROWTH_FITS:
            text = f"{find_method(method).title}: settings and results…"
            menu.addAction(action(menu, text, partial(show_method, self.document, method)))
        made.setText("Fit automatically")
        made.setIcon(icon("fit"))
        made.setToolTip(tooltip(find_method(GROWTH_FITS[0]).summary()))
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        made.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        made.setMenu(menu)
        made.clicked.connect(lambda: self.fit(GROWTH_FITS[0]))
        QShortcut("Alt+Down", made, made.showMenu, context=Qt.ShortcutContext.WidgetShortcut)
        return made

    def fit(self, method: str, settings: dict[str, Setting] | None = None) -> None:
        if self.document.stock is not None:
            label = find_method(method).title
            self.document.fit(label, Fit(method, self.document.stock, settings or {}, names=GROWTH))

    def refine(self) -> None:
        result = self.analyses()[0].result
        if result is not None:
            self.fit("elefan-refine", {n: result.get(n) for n in GROWTH})

    def _sources(self) -> list[Analysis]:
        """The analyses that the curve's L∞ and K come from."""
        links = (self.analyses()[0].settings.get(name) for name in ("linf", "k"))
        ids, every = (
            {s.source for s in links if isinstance(s, Link)},
            self.document.project.analyses,
        )
        return [every[i] for i in sorted(ids) if i in every]

    def _fit_to_list(self) -> Analysis | None:
        """The fit that the curve comes from, or else the one listed last, or else any."""
        others = (self.document.analysis(method) for method in (self._listed, *GROWTH_FITS))
        fits = (a for a in (*self._sources(), *others) if a and a.method in GROWTH_FITS)
        return next((a for a in fits if a.result and not a.trouble), None)

    def refresh(self) -> None:
        super().refresh()
        curve, fit = self.analyses()[0], self._fit_to_list()
        self.refine_button.setEnabled(curve.result is not None and "rn" in curve.result)
        self._listed = fit.method if fit else self._listed
        optima = fit.result.table("optima") if fit and fit.result else None
        self.rivals.show_part(Part(fit, optima, "An automatic fit lists its rival curves here."))
        if optima and self.rivals.table:
            # The last column ranks the curves, so it stands where it needs no scrolling.
            header = self.rivals.table.horizontalHeader()
            for place, column in enumerate(
                [0, 1, header.count() - 1, *range(2, header.count() - 1)]
            ):
                if header.visualIndex(column) != place:
                    header.moveSection(header.visualIndex(column), place)

    def show_notes(self, analyses: Iterable[Analysis], hints: Iterable[str] = ()) -> None:
        """The cautions of the fit that the curve comes from belong to the curve too."""
        super().show_notes([self.analyses()[0], *self._sources()], hints)
