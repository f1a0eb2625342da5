"""The list of what has changed since the project was opened."""

from PySide6.QtWidgets import QWidget

from fisatpy.gui.dialogs.live_table import LiveTable
from fisatpy.gui.document import Document
from fisatpy.gui.look import button
from fisatpy.messages import msg, tr
from fisatpy.model.changes import changes


class ChangesDialog(LiveTable):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, msg("What has changed"))
        self.resize(760, 440)
        self.update_button = button("Update what is out of date", document.update_all, "outdated")
        self.buttons.insertWidget(0, self.update_button)
        self.refresh()

    def refresh(self) -> None:
        table = changes(self.document.opened, self.document.project)
        self.table.show_part(None, table)
        self.update_button.setEnabled(self.document.has_outdated)
        some = tr("These have changed since the project was opened.")
        none = tr("Nothing has changed since the project was opened.")
        self.intro.setText(some if table.row_count else none)
