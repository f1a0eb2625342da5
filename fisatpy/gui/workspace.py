"""The dockable panels, under the strip of current estimates."""

from PySide6.QtCore import QByteArray, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QTabWidget

from fisatpy.gui.document import Document
from fisatpy.gui.estimates import EstimatesBar
from fisatpy.gui.keyboard import controls_of, tab_through
from fisatpy.gui.panels.analysis import AnalysisPanel
from fisatpy.gui.panels.data import DataPanel
from fisatpy.gui.panels.growth import GrowthPanel
from fisatpy.gui.panels.history import HistoryPanel
from fisatpy.gui.panels.panel import Panel
from fisatpy.gui.panels.project_tree import ProjectPanel
from fisatpy.gui.panels.results import ResultsPanel
from fisatpy.gui.panels.status import StatusPanel
from fisatpy.gui.panels.steps import (
    CatchCurvePanel,
    RestructuredPanel,
    StepPanel,
    VpaPanel,
    YieldPanel,
)
from fisatpy.messages import render
from fisatpy.methods.assessment.chain import CHAIN
from fisatpy.model.project import Analysis, Halt
from fisatpy.plots.overrides import overrides_qt

_SIDE = (ProjectPanel, HistoryPanel)
_MIDDLE = (DataPanel, RestructuredPanel, GrowthPanel, StatusPanel, AnalysisPanel)
_RIGHT = (CatchCurvePanel, VpaPanel, YieldPanel)
_LAYOUT_VERSION = 1


@overrides_qt
class Workspace(QMainWindow):
    """By default growth stands beside what it drives, so that a drag can be watched downstream."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        self._document = document
        self.estimates = EstimatesBar(document)
        self.setMenuWidget(self.estimates)
        self.panels: dict[str, Panel] = {}
        self.docks: dict[str, QDockWidget] = {}
        for kind in (*_SIDE, *_MIDDLE, *_RIGHT):
            panel = self.panels[kind.key] = kind(document)
            dock = self.docks[kind.key] = QDockWidget(render(kind.title), self)
            dock.setObjectName(kind.key)
            dock.setWidget(panel)
            dock.visibilityChanged.connect(panel.set_in_front)
        self._put_aside: QByteArray | None = None
        """The layout to come back to, while the panels that need lengths are out of the way."""
        document.watched = self._watched
        document.changed.connect(self._suit_the_data)
        document.revealed.connect(self._reveal)

    def restore_layout(self) -> None:
        self._arrange()
        remembered = QSettings().value("layout")
        if isinstance(remembered, QByteArray):
            self.restoreState(remembered, _LAYOUT_VERSION)
        self._suit_the_data()

    def remember_layout(self) -> None:
        QSettings().setValue("layout", self._put_aside or self.saveState(_LAYOUT_VERSION))

    def reset_layout(self) -> None:
        self._arrange()
        self._suit_the_data()

    def _suit_the_data(self) -> None:
        """Without lengths the steps have nothing to show, so the other panels get their room."""
        if self._document.selected is None:
            return
        has_lengths = self._document.has_lengths
        if has_lengths and self._put_aside is not None:
            layout, self._put_aside = self._put_aside, None
            self.estimates.show()
            self.restoreState(layout, _LAYOUT_VERSION)
        elif not has_lengths and self._put_aside is None:
            self._put_aside = self.saveState(_LAYOUT_VERSION)
            self.estimates.hide()
            for key, panel in self.panels.items():
                if isinstance(panel, StepPanel):
                    self.docks[key].hide()
            side, middle = self.docks[ProjectPanel.key], self.docks[AnalysisPanel.key]
            widths = [round(self.width() * share) for share in (0.2, 0.8)]
            self.resizeDocks([side, middle], widths, Qt.Orientation.Horizontal)

    def _arrange(self) -> None:
        self._put_aside = None
        self.estimates.show()
        side, middle, right = (
            [self.docks[k.key] for k in group] for group in (_SIDE, _MIDDLE, _RIGHT)
        )
        for dock in self.docks.values():
            dock.setFloating(False)
            self.removeDockWidget(dock)
        self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, side[0])
        self.splitDockWidget(side[0], middle[0], Qt.Orientation.Horizontal)
        self.splitDockWidget(middle[0], right[0], Qt.Orientation.Horizontal)
        self.splitDockWidget(side[0], side[1], Qt.Orientation.Vertical)
        for group in (middle, right):
            for dock in group[1:]:
                self.tabifyDockWidget(group[0], dock)
        for dock in self.docks.values():
            dock.show()
        middle[0].raise_()
        right[0].raise_()
        widths = [round(self.width() * share) for share in (0.145, 0.48, 0.375)]
        self.resizeDocks([side[0], middle[0], right[0]], widths, Qt.Orientation.Horizontal)
        heights = [round(self.height() * share) for share in (0.62, 0.3)]
        self.resizeDocks(side, heights, Qt.Orientation.Vertical)

    def _watched(self) -> list[int]:
        """The chain, which feeds the strip of estimates, and whatever the panels in view show."""
        document = self._document
        shown = [a for a in document.project.analyses_of(document.stock) if a.method in CHAIN]
        for panel in self.panels.values():
            if isinstance(panel, ResultsPanel) and panel.is_in_view:
                shown += panel.analyses()
        return [analysis.id for analysis in shown]

    def show_panel(self, key: str) -> None:
        self.docks[key].show()
        self.docks[key].raise_()

    def focus_panel(self, key: str) -> None:
        self.show_panel(key)
        # A panel that has only now been built shows its controls on the next turn.
        QTimer.singleShot(0, self, self.panels[key].take_focus)

    def _reveal(self, item_id: int) -> None:
        item = self._document.project.item(item_id)
        if not isinstance(item, Analysis):
            self.show_panel(DataPanel.key)
            return
        steps = (panel for panel in self.panels.values() if isinstance(panel, StepPanel))
        own = next((p for p in steps if item.method in p.methods and not p.lacking()), None)
        # An analysis that is still short of a setting needs the form that has them all.
        is_short = item.halt is Halt.UNSET and item.method != "pauly-m"
        self.show_panel(own.key if own and not is_short else AnalysisPanel.key)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes through the panels in view from left to right, and never behind a tab."""
        docks = sorted(self.docks.values(), key=lambda dock: (dock.x(), dock.y()))
        panels = (self.panels[dock.objectName()] for dock in docks if not dock.isFloating())
        return tab_through([c for p in panels if p.is_in_view for c in controls_of(p)], forward)

    @property
    def help_topic(self) -> str:
        """That of the panel which has the keyboard."""
        focus = QApplication.focusWidget()
        panels = (p for p in self.panels.values() if focus is not None and p.isAncestorOf(focus))
        return next((panel.help_topic for panel in panels), "")
