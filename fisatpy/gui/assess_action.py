"""The "Assess a stock" button: its few questions, and the work that follows."""

from PySide6.QtWidgets import QWidget

from fisatpy.gui.dialogs.assessment import AssessDialog
from fisatpy.gui.dialogs.comparison import ComparisonDialog
from fisatpy.gui.document import Document
from fisatpy.messages import msg, plural
from fisatpy.methods.assessment.procedure import all_assessed, assessed
from fisatpy.methods.assessment.stock_facts import STATUS_MODEL
from fisatpy.model.commands import Become
from fisatpy.model.lengths import LengthData


def assess_stock(parent: QWidget, document: Document) -> None:
    stock = document.data_set
    if stock is None or not isinstance(stock.data, LengthData):
        document.say("An assessment needs length frequencies. Select them in the project.")
        return
    dialog = AssessDialog(parent, document, stock)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if not is_accepted:
        return
    known, stocks = dialog.known, dialog.stocks
    if dialog.is_for_all:
        document.work(
            plural("Assess {n} stock", "Assess {n} stocks", n=len(stocks)),
            lambda project, progress: Become(all_assessed(project, stocks, known, progress)),
            lambda: ComparisonDialog(parent, document).show(),
        )
        return
    document.work(
        msg("Assess {name}", name=stock.name),
        lambda project, progress: Become(assessed(project, stock.id, known, progress)),
        lambda: document.select(document.project.analyses_of(stock.id, STATUS_MODEL)[0].id),
    )
