"""The named steps taken so far. A click on one goes back, or forward, to it."""

from PySide6.QtCore import QModelIndex, QStringListModel, Qt
from PySide6.QtWidgets import QListView

from fisatpy.gui.layouts import fill
from fisatpy.gui.panels.panel import Panel
from fisatpy.gui.widgets.steady_rows import SteadyRows
from fisatpy.messages import msg, render, tr


class HistoryPanel(Panel):
    key, title = "history", msg("History")

    def build(self) -> None:
        self._labels: list[str] = []
        self._model = QStringListModel(self)
        self.list = QListView()
        SteadyRows(self.list)
        self.list.setAccessibleName(tr("History"))
        self.list.setUniformItemSizes(True)
        self.list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setModel(self._model)
        self.list.selectionModel().currentChanged.connect(self._go)
        fill(self.body, self.list, flush=True)

    def refresh(self) -> None:
        history = self.document.history
        labels = [render(step.label) for step in history.steps]
        if labels != self._labels:
            self._labels = labels
            self._model.setStringList(labels)
        self.list.setCurrentIndex(self._model.index(history.position))

    def _go(self, index: QModelIndex) -> None:
        if index.isValid() and index.row() != self.document.history.position:
            self.document.go_to(index.row())
