"""The menu bar and the toolbar. What needs the methods is imported when it is first opened."""

from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from fisatpy.gui.file_actions import finish_typing, recent_projects
from fisatpy.gui.look import SCHEMES, action, choose_scheme, chosen_scheme, menu_text, tooltip
from fisatpy.gui.samples import SAMPLE_STOCKS
from fisatpy.gui.widgets.progress import JobProgress
from fisatpy.version import __version__

if TYPE_CHECKING:
    from fisatpy.gui.manual.window import ManualWindow
    from fisatpy.gui.window import MainWindow

Keys = QKeySequence.StandardKey

_PANEL_KEYS = {
    "data": "1  &Data",
    "restructured": "2  &Restructured",
    "growth": "3  &Growth",
    "catch-curve": "4  &Catch curve",
    "vpa": "5  &VPA",
    "yield": "6  &Yield per recruit",
    "status": "7  &Status",
    "analysis": "&Analysis",
    "project": "&Project",
    "history": "&History",
}


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._document, files = window, window.document, window.files
        self.open_sheet = action(
            window, "Open a &length sheet…", files.open_sheet, "Ctrl+I", "sheet"
        )
        self.open_project = action(
            window, "&Open a project…", files.open_project, Keys.Open, "open"
        )
        self.save = action(window, "&Save", files.save, Keys.Save, "save")
        self.undo = action(window, "&Undo", self._document.undo, "Ctrl+Z", "undo")
        self.redo = action(window, "&Redo", self._document.redo, "Ctrl+Y Ctrl+Shift+Z", "redo")
        self.find = action(window, "&Find a method…", self._find_method, "Ctrl+K", "search")
        self.explain = action(window, "&Help on this panel", self._explain, "F1", "help")
        self.update = action(
            window, "&Update what is out of date", self._document.update_all, "F5", "outdated"
        )
        self.changes = action(window, "&What has changed…", self._show_changes, "Ctrl+D")
        self.assess = action(window, "&Assess a stock…", self._assess, "Ctrl+E", "assess")
        self.report = action(window, "&Write the report…", self._report, "Ctrl+R", "report")
        self.compare = action(window, "&Compare the stocks…", self._compare)
        bar = window.menuBar()
        self.file, self.edit, self.methods, self.view, self.help = map(
            bar.addMenu, ("&File", "&Edit", "&Methods", "&View", "&Help")
        )
        self._fill_file()
        self.edit.addActions([self.undo, self.redo, self.changes])
        self.edit.addSeparator()
        self.edit.addAction(
            action(window, "&Paste as a new data set…", files.paste_data, "Ctrl+Shift+V")
        )
        self.edit.addAction(
            action(window, "Paste as a plain &table…", partial(files.paste_data, table=True))
        )
        self.methods.addActions([self.assess, self.compare, self.update, self.find])
        self.methods.aboutToShow.connect(self._fill_methods)
        self._fill_view()
        self._fill_help()
        self._fill_toolbar()
        self._document.changed.connect(self._refresh)
        self._refresh()

    def _fill_file(self) -> None:
        window, files, menu = self._window, self._window.files, self.file
        menu.addAction(action(window, "&New project", files.new_project, Keys.New, "new"))
        menu.addAction(self.open_project)
        self._recent = menu.addMenu("&Recent projects")
        self._recent.aboutToShow.connect(self._fill_recent)
        menu.addAction(self.save)
        menu.addAction(action(window, "Save &as…", files.save_as, "Ctrl+Shift+S"))
        menu.addAction(self.report)
        menu.addSeparator()
        menu.addAction(self.open_sheet)
        menu.addAction(
            action(window, "Import a plain &table…", partial(files.open_sheet, table=True))
        )
        menu.addAction(action(window, "T&ype new length data…", files.new_lengths))
        self.templates = menu.addMenu("Save an &Excel template")
        self.templates.aboutToShow.connect(self._fill_templates)
        samples = menu.addMenu("Add a sa&mple stock")
        for stock in SAMPLE_STOCKS:
            samples.addAction(action(window, stock.name, partial(files.open_sample, stock)))
        menu.addSeparator()
        menu.addAction(action(window, "E&xit", window.close, "Ctrl+Q"))

    def _fill_templates(self) -> None:
        from fisatpy.files.sheets import LAYOUTS

        menu, save = self.templates, self._window.files.save_template
        if menu.isEmpty():
            menu.addActions([action(menu, f"{t}…", partial(save, k)) for k, t in LAYOUTS.items()])

    def _fill_recent(self) -> None:
        menu = self._recent
        menu.clear()
        for path in recent_projects():
            menu.addAction(
                action(menu, menu_text(str(path)), partial(self._window.files.open_path, path))
            )
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _fill_methods(self) -> None:
        from fisatpy.gui.analysis_actions import add_method
        from fisatpy.methods import catalogue

        if self.methods.findChild(QMenu):
            return
        self.methods.addSeparator()
        for topic, kinds in groupby(catalogue(), key=lambda kind: kind.topic):
            menu = QMenu(topic, self.methods)
            menu.setToolTipsVisible(True)
            self.methods.addMenu(menu)
            for kind in kinds:
                entry = action(
                    menu, menu_text(kind.title), partial(add_method, self._document, kind)
                )
                entry.setToolTip(tooltip(kind.summary()))
                menu.addAction(entry)

    def _fill_view(self) -> None:
        window, menu = self._window, self.view
        self._panel_actions = [
            action(window, title, partial(window.show_panel, key), f"Ctrl+{number % 10}")
            for number, (key, title) in enumerate(_PANEL_KEYS.items(), 1)
        ]
        menu.addActions(self._panel_actions)
        menu.addSeparator()
        self.reset_layout = action(
            window, "Reset the &layout", lambda: window.workspace.reset_layout()
        )
        menu.addAction(self.reset_layout)
        colours, group = menu.addMenu("C&olours"), QActionGroup(menu)
        for scheme, title in SCHEMES.items():
            entry = action(group, title, partial(choose_scheme, scheme))
            entry.setCheckable(True)
            entry.setChecked(scheme == chosen_scheme())
            colours.addAction(entry)

    def _fill_help(self) -> None:
        window, menu = self._window, self.help
        menu.addAction(self.explain)
        self.tutorial = action(window, "&Tutorial", lambda: self.manual.show_topic("tutorial"))
        menu.addAction(self.tutorial)
        menu.addAction(action(window, "&Manual", lambda: self.manual.show_topic("")))
        menu.addSeparator()
        menu.addAction(action(window, "&Check this installation (self-test)…", self._self_test))
        menu.addAction(action(window, "&About FiSATpy", self._about))

    def _fill_toolbar(self) -> None:
        bar = self.toolbar = self._window.addToolBar("Toolbar")
        bar.setMovable(False)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        for group in (
            {self.open_sheet: "Open sheet", self.open_project: "Open project", self.save: "Save"},
            {self.undo: "Undo", self.redo: "Redo"},
            {self.assess: "Assess", self.update: "Update", self.report: "Report"},
            {self.find: "Find a method", self.explain: "Help"},
        ):
            for entry, text in group.items():
                entry.setIconText(text)
                entry.setToolTip(f"{text} ({entry.shortcut().toString()})".removesuffix(" ()"))
                bar.addAction(entry)
            bar.addSeparator()
        bar.addWidget(JobProgress(self._document.jobs))

    def _refresh(self) -> None:
        history = self._document.history
        done = history.steps[history.position].label if history.position else ""
        ahead = [step.label for step in history.steps[history.position + 1 : history.position + 2]]
        for entry, verb, label in ((self.undo, "Undo", done), (self.redo, "Redo", "".join(ahead))):
            entry.setEnabled(bool(label))
            entry.setText(f"&{verb} {menu_text(label)}".strip())
            entry.setToolTip(tooltip(f"{verb} {label}"))
        self.update.setEnabled(self._document.has_outdated)
        for entry in (
            *self._panel_actions,
            self.reset_layout,
            self.changes,
            self.assess,
            self.report,
            self.compare,
        ):
            entry.setEnabled(self._document.selected is not None)

    def _assess(self) -> None:
        from fisatpy.gui.assess_action import assess_stock

        finish_typing()
        assess_stock(self._window, self._document)

    def _report(self) -> None:
        from fisatpy.gui.report_action import report_stock

        finish_typing()
        report_stock(self._window, self._document)

    def _compare(self) -> None:
        from fisatpy.gui.dialogs.comparison import ComparisonDialog

        ComparisonDialog(self._window, self._document).show()

    def _find_method(self) -> None:
        from fisatpy.gui.dialogs.method_search import MethodSearch

        MethodSearch(self._window, self._document).open()

    @cached_property
    def manual(self) -> "ManualWindow":
        from fisatpy.gui.manual.window import ManualWindow

        manual = ManualWindow()
        self._window.destroyed.connect(manual.deleteLater)
        return manual

    def _explain(self) -> None:
        topic = self._window.workspace.help_topic if self._document.selected else ""
        self.manual.show_topic(topic)

    def _self_test(self) -> None:
        from fisatpy.gui.dialogs.self_test import SelfTestDialog

        SelfTestDialog(self._window).show()

    def _show_changes(self) -> None:
        from fisatpy.gui.dialogs.changes import ChangesDialog

        ChangesDialog(self._window, self._document).show()

    def _about(self) -> None:
        QMessageBox.about(
            self._window,
            "About FiSATpy",
            f"FiSATpy {__version__}\n\nAssesses tropical fish stocks from length frequencies.\n"
            "It follows FiSAT II's methods, and is independent of FAO.\n"
            "It never uses a network.",
        )
