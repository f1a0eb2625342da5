"""The "Assess a stock" button: its few questions, and the work that follows."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from fisatpy.errors import FisatError
from fisatpy.gui.dialogs.asking import AskDialog
from fisatpy.gui.dialogs.comparison import ComparisonDialog
from fisatpy.gui.document import Document
from fisatpy.methods.assessing import KEEP_GROWTH, TAKERS, Known, all_assessed, assessed
from fisatpy.methods.chain import GROWTH_FITS
from fisatpy.methods.summary import stocks_with_lengths
from fisatpy.model.commands import Become
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import find_method
from fisatpy.model.parameters import Parameter
from fisatpy.model.project import DataSet
from fisatpy.model.sources import current_estimate

_ONE_STOCK_ONLY = {
    "linf": ("growth-curve", "L∞", "required"),
    "k": ("growth-curve", "K", "required"),
    "lw_a": ("length-vpa", "Length-weight a", "optional"),
    "lw_b": ("length-vpa", "Length-weight b", "optional"),
    "total_catch": ("length-vpa", "Total catch", "optional"),
    "maturity_l50": ("spawning-potential", "Length at 50% maturity", "optional"),
    "maturity_l95": ("spawning-potential", "Length at 95% maturity", "optional"),
}


class AssessDialog(AskDialog):
    """Asks only what the sheet cannot tell, starting from what the project already knows."""

    def __init__(self, parent: QWidget, document: Document, stock: DataSet) -> None:
        self._document, self._stock = document, stock
        assert isinstance(stock.data, LengthData)
        self._data = stock.data
        self.stocks = [d.id for d in stocks_with_lengths(document.project)]
        intro = (
            "This finds growth, mortality, selection, yield and the stock's status, with "
            "intervals. You can inspect and overrule each step afterwards."
        )
        super().__init__(parent, f"Assess {stock.name}", intro, self._questions())
        self.ok_button.setText("Assess")
        for name in self.controls.keys() & {"stocks", "growth"}:
            self.choices[name].currentIndexChanged.connect(self._show_what_applies)
        self._show_what_applies()

    def _questions(self) -> list[Parameter]:
        questions = [self._asked("pauly-m", "temperature"), self._growth()]
        for name, (method, label, blank) in _ONE_STOCK_ONLY.items():
            asked = self._asked(method, name)
            default = None if asked.required else asked.default
            questions.append(replace(asked, label=label, blank=blank, default=default))
        if len(self.stocks) > 1:
            choices = (("one", self._stock.name), ("all", f"All {len(self.stocks)} stocks"))
            questions.insert(0, Parameter("choice", "Assess", name="stocks", choices=choices))
        return questions

    def _asked(self, method: str, name: str) -> Parameter:
        parameter = find_method(method).parameters[name]
        parameter = replace(parameter, unit=parameter.unit_in(self._data.unit))
        for analysis in self._document.project.analyses_of(self._stock.id, method)[:1]:
            if name in TAKERS.get(method, ()) and isinstance(
                typed := analysis.settings[name], float
            ):
                self.typed = {**self.typed, name: typed}
        return parameter

    def _growth(self) -> Parameter:
        project, data = self._document.project, self._data
        can_fit = data.counts_in_use.any() and data.is_dated and len(data.used.samples) > 1
        choices = [
            (fit, find_method(fit).title) for fit in GROWTH_FITS if can_fit or len(self.stocks) > 1
        ]
        now = [
            e.value
            for name in ("linf", "k")
            if (e := current_estimate(project, self._stock.id, name))
        ]
        if len(now) == 2:
            choices.append((KEEP_GROWTH, f"Keep L∞ {now[0].number:.4g}, K {now[1].number:.3g}"))
        choices.append(("typed", "Type L∞ and K"))
        default = GROWTH_FITS[0] if can_fit else KEEP_GROWTH if len(now) == 2 else "typed"
        return Parameter("choice", "Growth", name="growth", choices=tuple(choices), default=default)

    @property
    def is_for_all(self) -> bool:
        return "stocks" in self.choices and self.choices["stocks"].currentData() == "all"

    def _show_what_applies(self) -> None:
        is_typed = self.choices["growth"].currentData() == "typed"
        for name in _ONE_STOCK_ONLY:
            self.show_row(name, not self.is_for_all and (is_typed or name not in ("linf", "k")))

    def check(self) -> None:
        answers: dict[str, Any] = {n: a for n, a in self.answers.items() if n != "stocks"}
        if answers["growth"] == "typed":
            if self.is_for_all:
                raise FisatError("One L∞ and K cannot serve all the stocks. Choose a fit.")
            if answers["linf"] is None:
                raise FisatError("Enter L∞ and K, from a study of this stock.")
            answers["growth"] = KEEP_GROWTH
        self.known = Known(**answers)


def assess_stock(parent: QWidget, document: Document) -> None:
    stock = document.data_set
    if stock is None or not isinstance(stock.data, LengthData):
        document.refused.emit("An assessment needs length frequencies. Select them in the project.")
        return
    dialog = AssessDialog(parent, document, stock)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if not is_accepted:
        return
    known, stocks = dialog.known, dialog.stocks
    if dialog.is_for_all:
        document.work(
            f"Assess {len(stocks)} stocks",
            lambda project, progress: Become(all_assessed(project, stocks, known, progress)),
            lambda: ComparisonDialog(parent, document).show(),
        )
        return
    document.work(
        f"Assess {stock.name}",
        lambda project, progress: Become(assessed(project, stock.id, known, progress)),
        lambda: document.select(document.project.analyses_of(stock.id, "stock-status")[0].id),
    )
