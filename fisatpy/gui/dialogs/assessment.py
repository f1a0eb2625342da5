"""The questions that come before an assessment."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from fisatpy.errors import FisatError
from fisatpy.gui import preloader
from fisatpy.gui.dialogs.questions import AskDialog
from fisatpy.gui.document import Document
from fisatpy.gui.widgets.stock_evidence import SPECIES_HELP, import_evidence, table_choices
from fisatpy.messages import msg, plural, render, tr, verbatim
from fisatpy.methods.assessment.chain import GROWTH_FITS
from fisatpy.methods.assessment.known import KEEP_GROWTH, Known
from fisatpy.methods.assessment.procedure import ready
from fisatpy.methods.assessment.stock_facts import (
    EVIDENCE_FIT,
    EVIDENCE_TABLES,
    STATUS_MODEL,
    TABLE_TAKERS,
    YEARLY_TABLES,
    fact,
    lengths_of,
)
from fisatpy.methods.assessment.summary import stocks_with_lengths
from fisatpy.model.links.sources import current_estimate
from fisatpy.model.method import find_method
from fisatpy.model.parameters import Parameter
from fisatpy.model.project import DataSet, Link

_INTRO = msg(
    "This finds growth, mortality, selection, yield and the stock's status. Give what you know, "
    "and leave the rest empty. The species, aged fish and the gear help most."
)
_UNKNOWN, _REQUIRED, _ESTIMATED = msg("unknown"), msg("required"), msg("estimated")
_FIRST = {
    "temperature": ("pauly-m", msg("Water temperature"), _UNKNOWN),
    "oldest_age": (EVIDENCE_FIT, msg("Oldest age"), _UNKNOWN),
}
_TYPED = {"linf": ("growth-curve", "L∞", _REQUIRED), "k": ("growth-curve", "K", _REQUIRED)}
_PUBLISHED = {
    "published_linf": (EVIDENCE_FIT, msg("Published L∞"), _REQUIRED),
    "published_k": (EVIDENCE_FIT, msg("Published K"), _REQUIRED),
    "published_ln_linf_se": (EVIDENCE_FIT, msg("SE of its ln L∞"), ""),
    "published_ln_k_se": (EVIDENCE_FIT, msg("SE of its ln K"), ""),
}
_OF_THE_FISH = {
    "linf_male": (STATUS_MODEL, msg("Males' L∞, if it differs"), msg("as the females'")),
    "m": ("exploitation", "M", _ESTIMATED),
    "maturity_l50": ("spawning-potential", msg("Length at 50% maturity"), _ESTIMATED),
    "maturity_l95": ("spawning-potential", msg("Length at 95% maturity"), _ESTIMATED),
}
_WEIGHTS = {
    "lw_a": ("length-vpa", msg("Length-weight a"), msg("the species', if known")),
    "lw_b": ("length-vpa", msg("Length-weight b"), msg("the species', if known")),
    "total_catch": ("length-vpa", msg("Total catch, for the VPA"), _UNKNOWN),
}
_LAST = _OF_THE_FISH | _WEIGHTS
_FISHERY = {
    "large_fish": (STATUS_MODEL, msg("Does the gear miss large fish?"), ""),
    "years": (STATUS_MODEL, msg("Years wanted"), msg("the last three")),
}
_WITH_PUBLISHED, _BY_HAND, _IMPORT = "published", "typed", "import"


class AssessDialog(AskDialog):
    """Asks only what the sheet cannot tell, starting from what the project already knows."""

    def __init__(self, parent: QWidget, document: Document, stock: DataSet) -> None:
        self._document, self._stock = document, stock
        self._data = lengths_of(document.project, stock.id)
        self.stocks = [d.id for d in stocks_with_lengths(document.project)]
        told = {n: self._fact(n) for n in (*_FIRST, *_PUBLISHED, *_LAST, *_FISHERY)}
        told["species"] = self._data.species
        self.typed = {n: said for n, said in told.items() if isinstance(said, float | str)}
        super().__init__(
            parent, msg("Assess {name}", name=stock.name), _INTRO, self._questions(), "large_fish"
        )
        self.ok_button.setText(tr("Assess"))
        for name in self.controls.keys() & {"stocks", "growth"}:
            self.choices[name].currentIndexChanged.connect(self._show_what_applies)
        self._tables: dict[str, list[Link | None]] = {}
        for name in TABLE_TAKERS:
            self._offer_tables(name)
            self.choices[name].activated.connect(partial(self._choose_table, name))
        self._show_what_applies()

    def _fact(self, name: str) -> object:
        return fact(self._document.project, self._stock.id, name)

    def _questions(self) -> list[Parameter]:
        species = Parameter(
            "text",
            "Species",
            name="species",
            default="",
            blank="scientific name",
            help=SPECIES_HELP,
        )
        ages, tags, catch, index = (
            replace(find_method(method).parameters[name], kind="choice")
            for name, method in TABLE_TAKERS.items()
        )
        gear, years = self._asked(_FISHERY)
        questions = [species, *self._asked(_FIRST), self._growth(), ages, tags]
        questions += self._asked(_TYPED | _PUBLISHED | _OF_THE_FISH)
        questions += [gear, catch, index, years, *self._asked(_WEIGHTS)]
        if len(self.stocks) > 1:
            choices = (
                ("one", verbatim(self._stock.name)),
                ("all", plural("All {n} stock", "All {n} stocks", n=len(self.stocks))),
            )
            questions.insert(0, Parameter("choice", "Assess", name="stocks", choices=choices))
        return questions

    def _asked(self, wanted: dict[str, tuple[str, str, str]]) -> list[Parameter]:
        asked = []
        for name, (method, label, blank) in wanted.items():
            own = find_method(method).parameters[name]
            own = replace(own, default=None, unit=own.unit_in(self._data.unit))
            asked.append(replace(own, label=label, blank=blank or own.blank))
        return asked

    def _growth(self) -> Parameter:
        project, data = self._document.project, self._data
        has_series = data.counts_in_use.any() and data.is_dated and len(data.used.samples) > 1
        fits = GROWTH_FITS if has_series or len(self.stocks) > 1 else (EVIDENCE_FIT,)
        choices = [(fit, find_method(fit).title) for fit in fits]
        choices.insert(1, (_WITH_PUBLISHED, msg("Cohort fit with published growth")))
        now = [e for n in ("linf", "k") if (e := current_estimate(project, self._stock.id, n))]
        default = _WITH_PUBLISHED if "published_linf" in self.typed else EVIDENCE_FIT
        if len(now) == 2:
            linf, k = (estimate.value.number for estimate in now)
            choices.append((KEEP_GROWTH, msg("Keep L∞ {linf:.4g}, K {k:.3g}", linf=linf, k=k)))
            is_fitted = project.analyses[now[0].analysis].method == EVIDENCE_FIT
            default = default if has_series or is_fitted else KEEP_GROWTH
        choices.append((_BY_HAND, msg("Type L∞ and K")))
        return Parameter("choice", "Growth", name="growth", choices=tuple(choices), default=default)

    def _offer_tables(self, name: str) -> None:
        box = self.choices[name]
        choices = table_choices(self._document.project, self._stock.id, name)
        self._tables[name] = [link for link, _ in choices]
        box.clear()
        box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems([render(label) for _, label in choices])
        box.addItem(tr("Import from a sheet…"), _IMPORT)
        box.setCurrentIndex([link == self._fact(name) for link, _ in choices].index(True))

    def _choose_table(self, name: str, index: int) -> None:
        if self.choices[name].itemData(index) == _IMPORT:
            # Until a table comes, and if none does, the box shows what the stock has.
            self._offer_tables(name)
            then = partial(self._offer_tables, name)
            import_evidence(self, self._document, self._stock.id, name, then)

    def _answer(self, parameter: Parameter) -> Any:
        if parameter.name not in TABLE_TAKERS:
            return super()._answer(parameter)
        box = self.choices[parameter.name]
        return None if box.isHidden() else self._tables[parameter.name][box.currentIndex()]

    @property
    def is_for_all(self) -> bool:
        return "stocks" in self.choices and self.choices["stocks"].currentData() == "all"

    def _show_what_applies(self) -> None:
        growth = self.choices["growth"].currentData()
        applies = {
            ("species", "oldest_age", *_LAST, *_FISHERY, *YEARLY_TABLES): True,
            EVIDENCE_TABLES: growth in (EVIDENCE_FIT, _WITH_PUBLISHED),
            (*_PUBLISHED,): growth == _WITH_PUBLISHED,
            (*_TYPED,): growth == _BY_HAND,
        }
        for names, is_shown in applies.items():
            for name in names:
                self.show_row(name, is_shown and not self.is_for_all)

    def check(self) -> None:
        answers: dict[str, Any] = {n: a for n, a in self.answers.items() if n != "stocks"}
        published = {n.removeprefix("published_"): answers.pop(n) for n in _PUBLISHED}
        answers["ages"] = answers.pop("table")
        if answers["growth"] in (_BY_HAND, _WITH_PUBLISHED):
            answers |= self._given_growth(published if answers["growth"] != _BY_HAND else None)
        # An empty field takes back what the stock was told before. A hidden one says nothing.
        withdrawn = (*_FIRST, *_PUBLISHED, *_LAST, *TABLE_TAKERS, "years")
        if self.is_for_all or answers["species"] == self._data.species:
            answers["species"] = None
        if self.is_for_all:
            answers["large_fish"] = None
        self.known = Known(**answers, withdrawn=() if self.is_for_all else withdrawn)
        if not self.is_for_all:
            preloader.wait()
            ready(self._document.project, self._stock.id, self.known)

    def _given_growth(self, published: dict[str, Any] | None) -> dict[str, Any]:
        if self.is_for_all:
            raise FisatError("One L∞ and K cannot serve all the stocks. Choose a fit.")
        if (published or self.answers)["linf"] is None:
            raise FisatError("Enter L∞ and K, from a study of this stock.")
        if published is None:
            return {"growth": KEEP_GROWTH}
        return {**published, "growth": EVIDENCE_FIT, "weigh_growth": True}
