"""The box in which a species, genus or family is typed."""

import difflib
from functools import cache

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QCompleter

from fisatpy.gui.widgets.entry import Entry
from fisatpy.messages import tr
from fisatpy.methods.species.knowledge import species_names

_FEWEST_LETTERS, _MOST_OFFERED = 3, 40


@cache
def _folded() -> dict[str, str]:
    """Loaded at the first keystroke, so that the window does not start later for it."""
    return {name.lower(): name for name in species_names()}


def offered_names(typed: str) -> list[str]:
    """The names that begin so, then those with a word that does, or else the nearest spellings."""
    text = " ".join(typed.lower().replace(".", " ").split())
    if len(text) < _FEWEST_LETTERS:
        return []
    names, (genus, _, epithet) = _folded(), text.partition(" ")
    if epithet:
        found = [n for n in names if n.startswith(genus) and f" {epithet}" in n]
    else:
        found = [n for n in names if n.startswith(text)] + [n for n in names if f" {text}" in n]
    if not found:
        # Comparing with every name would hold up the typing, and first letters are seldom wrong.
        starts: dict[str, list[str]] = {}
        for name in names:
            if name[0] == text[0]:
                starts.setdefault(name[: len(text) + 1], []).append(name)
        near = difflib.get_close_matches(text[:60], starts, 5, 0.78)
        found = [name for start in near for name in starts[start]]
    return [names[name] for name in found[:_MOST_OFFERED]]


class SpeciesEntry(Entry):
    """Offers names as the user types. `chosen` follows a click on one, or Enter."""

    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Species"))
        self.setMaxLength(100)
        self.names = QStringListModel(self)
        self.offers = QCompleter(self.names, self)
        self.offers.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.offers.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.offers.setWidget(self)
        self.offers.activated.connect(self._take)
        self.textEdited.connect(self._offer)

    def _offer(self, typed: str) -> None:
        self.names.setStringList(offered_names(typed))
        if self.names.rowCount():
            self.offers.complete()
        elif popup := self.offers.popup():
            popup.hide()

    def _take(self, name: str) -> None:
        self.setText(name)
        self.setModified(True)
        self.chosen.emit()
