"""The manual's window: the contents, or what a search found, beside the page."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QSplitter,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from fisatpy.files import manual
from fisatpy.gui.layouts import fill
from fisatpy.gui.look import action, button, icon, plain_label, tooltip
from fisatpy.gui.manual.view import PageView
from fisatpy.messages import tr

_PLACE = Qt.ItemDataRole.UserRole


class ManualWindow(QWidget):
    """It has no parent, so that it can go behind the main window while the reader tries a step."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle(tr("FiSATpy manual"))
        self.setWindowIcon(icon("help"))
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.view = PageView()
        self.search = QLineEdit(placeholderText=tr("Search the manual"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search"))
        keys = QKeySequence("Alt+Left")
        self.back = button(
            "Back", self.view.go_back, "undo", keys.toString(keys.SequenceFormat.NativeText)
        )
        self.back.setShortcut(keys)
        self.list = QTreeWidget()
        self.list.setHeaderHidden(True)
        self.list.setIndentation(14)
        self.list.setAccessibleName(tr("Contents"))
        self.note = plain_label(wrap=True, muted=True)
        self.note.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._lay_out()
        self.addAction(action(self, "Search", self._start_search, QKeySequence.StandardKey.Find))
        self.addAction(action(self, "Close", self.close, "Esc Ctrl+W"))
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(self._next_found)
        self.list.currentItemChanged.connect(self._open)
        self.list.itemClicked.connect(self._open)
        self.view.moved.connect(self._keep_up)
        self.view.refused.connect(self._show_address)
        self._fill()

    def _lay_out(self) -> None:
        side, top = QWidget(), fill(QHBoxLayout(), self.back, self.search)
        fill(QVBoxLayout(side), top, (self.list, 1), self.note, flush=True)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(side)
        splitter.addWidget(self.view)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([290, 760])
        QHBoxLayout(self).addWidget(splitter)
        room = self.screen().availableSize()
        self.resize(min(1080, room.width() - 40), min(860, room.height() - 80))

    def show_topic(self, topic: str) -> None:
        """Come to the front at a method's or panel's section, or else at the first page."""
        self.search.clear()
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self.view.setFocus()
        if section := manual.section_of(topic) or next(iter(manual.sections()), None):
            self.view.go_to(section.page, section.anchor)
        else:
            self._say(tr("The manual's pages are missing. Install FiSATpy again."))

    def _fill(self) -> None:
        """List the contents, or the sections found under their pages, the best first."""
        words = self.search.text().split()
        found = manual.search(words) if words else [s for s in manual.sections() if s.level <= 2]
        titles = {section.page: section for section in reversed(manual.sections())}
        self.list.blockSignals(True)
        self.list.clear()
        parents: dict[str, QTreeWidgetItem] = {}
        self._found = []
        for section in found:
            if section.page not in parents:
                parents[section.page] = _entry(self.list, titles[section.page])
            parent = parents[section.page]
            parent.setExpanded(bool(words))
            self._found.append(
                parent if section is titles[section.page] else _entry(parent, section)
            )
        self.list.blockSignals(False)
        self.view.mark([word for word in words if len(word) > 1])
        if not words:
            self._keep_up(self.view.page, "")
        elif found:
            self._say(tr("Sections found: {count}. Enter goes to the next.", count=len(found)))
        else:
            self._say(tr("Nothing was found. Try fewer or shorter words."))

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _next_found(self) -> None:
        if found := self._found:
            current = self.list.currentItem()
            position = found.index(current) + 1 if current in found else 0
            self.list.setCurrentItem(found[position % len(found)])

    def _open(self, entry: QTreeWidgetItem | None) -> None:
        if entry is not None:
            entry.setExpanded(True)
            self.view.go_to(*entry.data(0, _PLACE))

    def _keep_up(self, page: str, anchor: str) -> None:
        self.back.setEnabled(bool(self.view.visited))
        if self.search.text().strip():
            return
        self._say("")
        on_page = [entry for entry in self._found if entry.data(0, _PLACE)[0] == page]
        if on_page:
            here = next((e for e in on_page if e.data(0, _PLACE)[1] == anchor), on_page[0])
            with QSignalBlocker(self.list):
                self.list.setCurrentItem(here)
            self.list.scrollToItem(here)

    def _show_address(self, address: str) -> None:
        self._say(
            tr("That link leads out of the manual, so it was not opened: {link}", link=address)
        )

    def _say(self, text: str) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))


def _entry(parent: QTreeWidget | QTreeWidgetItem, section: manual.Section) -> QTreeWidgetItem:
    heading = manual.plain(section.heading)
    entry = QTreeWidgetItem(parent, [heading])
    entry.setToolTip(0, tooltip(heading))
    entry.setData(0, _PLACE, (section.page, section.anchor))
    return entry
