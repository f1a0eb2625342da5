"""One figure of an analysis, whose gestures change that analysis."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QContextMenuEvent, QGuiApplication
from PySide6.QtWidgets import QMenu

from fisatpy.errors import FisatError
from fisatpy.gui.dialogs.files import FIGURES, save_as
from fisatpy.gui.document import Document
from fisatpy.gui.look import add_entry, pop_up
from fisatpy.messages import msg
from fisatpy.model.commands import Batch, Command, Configure, Hold, UseDownstream
from fisatpy.model.figure import Figure
from fisatpy.model.method import Change, Method
from fisatpy.model.picker import Choice, Picker
from fisatpy.model.project import Analysis
from fisatpy.model.recompute import command_of
from fisatpy.model.result import Result
from fisatpy.plots.export import COLUMN_WIDE, PAGE_WIDE, export_figure, figure_image
from fisatpy.plots.interactive import InteractiveFigure
from fisatpy.plots.overrides import overrides_qt


@overrides_qt
class FigurePane(InteractiveFigure):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._analysis: Analysis | None = None
        self._drag_start: tuple[Method, Result] | None = None
        self._sweep_start: Picker | None = None
        self.setMinimumSize(150, 110)
        self.handle_dragged.connect(self._drag)
        self.range_swept.connect(self._sweep_points)
        self.point_clicked.connect(self._toggle_point)
        self.clicked.connect(self._click)
        self.nudged.connect(self._nudge)
        self.gesture_ended.connect(self._end_gesture)

    def show_part(self, analysis: Analysis | None, figure: Figure) -> None:
        self._analysis = analysis
        self.show_figure(figure)

    def add_exports(self, menu: QMenu) -> None:
        figure = self.figure
        if figure is None:
            return

        def save(size: QSize) -> None:
            write = partial(export_figure, figure, size=size)
            save_as(self, "Save figure", figure.title, FIGURES, write)

        def copy() -> None:
            QGuiApplication.clipboard().setImage(figure_image(figure))

        title = figure.title
        wide = msg("Save figure “{title}” as PNG, SVG or PDF…", title=title)
        narrow = msg("Save figure “{title}” at column width…", title=title)
        add_entry(menu, wide, partial(save, PAGE_WIDE))
        add_entry(menu, narrow, partial(save, COLUMN_WIDE))
        add_entry(menu, msg("Copy figure “{title}”", title=title), copy)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        pop_up(self, self.add_exports, event.globalPos())

    def _present(self) -> tuple[Method, Result] | None:
        analysis = self._analysis
        if analysis is None or analysis.result is None:
            return None
        try:
            return command_of(self._document.project, analysis), analysis.result
        except FisatError as error:
            self._document.refused.emit(str(error))
            return None

    def _drag(self, name: str, x: float, y: float) -> None:
        self._drag_start = self._drag_start or self._present()
        if self._drag_start and self.figure:
            command, result = self._drag_start
            label = next((h.label for h in self.figure.handles if h.name == name), "")
            step = msg("Drag {label}", label=label) if label else msg("Drag a handle")
            self._apply(step, command.drag(result, name, x, y))

    def _click(self, x: float, y: float) -> None:
        if (present := self._present()) and self.figure:
            command, result = present
            self._apply(
                msg("Click on {title}", title=self.figure.title),
                command.click(result, self.figure.name, x, y),
            )

    def _nudge(self, right: int, up: int, shift: bool) -> None:
        if (present := self._present()) and self.figure:
            command, result = present
            self._apply(
                msg("Nudge {title}", title=self.figure.title),
                command.nudge(result, right, up, shift),
            )

    def _toggle_point(self, index: int) -> None:
        if self.figure and self.figure.picker:
            try:
                self._choose(self.figure.picker.toggle(index))
            except FisatError as error:
                self._document.refused.emit(str(error))

    def _sweep_points(self, low: float, high: float) -> None:
        self._sweep_start = self._sweep_start or (self.figure.picker if self.figure else None)
        picker = self._sweep_start
        if picker and picker.swept(low, high).any():
            self._choose(picker.sweep(low, high))

    def _choose(self, choice: Choice) -> None:
        self._apply(msg("Choose points"), Change({**choice}))

    def _apply(self, label: str, change: Change) -> None:
        if self._analysis is None:
            return
        commands: list[Command] = []
        if change.settings:
            commands.append(Configure(self._analysis.id, {**change.settings}))
        if change.held:
            commands.append(Hold(self._analysis.stock, change.held))
        if change.row:
            commands.append(UseDownstream(self._analysis.id, *change.row))
        if self._drag_start or self._sweep_start:
            self._document.drag(label, Batch((*commands,)), id(self), self._analysis.id)
        else:
            self._document.do(label, Batch((*commands,)), gesture=id(self))

    def _end_gesture(self) -> None:
        self._drag_start = self._sweep_start = None
        self._document.end_gesture()
