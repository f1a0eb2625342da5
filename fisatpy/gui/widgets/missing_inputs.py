"""Buttons for whatever an analysis still lacks."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QWidget

from fisatpy.gui.analysis_actions import add_example, import_for
from fisatpy.gui.document import Document
from fisatpy.gui.layouts import GAP, fill
from fisatpy.gui.look import button, menu_text
from fisatpy.gui.widgets.form import Form
from fisatpy.gui.widgets.text_field import TextField
from fisatpy.messages import msg
from fisatpy.model.input_commands import unset
from fisatpy.model.links.sources import candidates
from fisatpy.model.method import Method
from fisatpy.model.project import Analysis


class MissingInputs(QWidget):
    """Hidden unless data are missing, or a value that another analysis could give."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._steps: dict[str, partial[None]] = {}
        self.buttons = {
            "import": button("Import", partial(self._take, "import"), "sheet"),
            "link": button("Link", partial(self._take, "link"), "link"),
            "example": button("Try with example data", partial(self._take, "example")),
        }
        fill(QHBoxLayout(self), GAP, *self.buttons.values(), GAP).setContentsMargins(0, 6, 0, 0)

    def show_for(self, kind: type[Method] | None, analysis: Analysis, form: Form | None) -> None:
        lacking, self._steps = unset(analysis) if kind else [], {}
        if kind and (data := next((p for p in lacking if p.is_data), None)):
            self._label("import", msg("Import “{label}” from a sheet…", label=data.label))
            self._steps["import"] = partial(import_for, self, self._document, analysis, data)
            self._steps["example"] = partial(add_example, self._document, kind)
        elif form:
            for parameter in lacking:
                field = form.fields.get((analysis.method, parameter.name))
                sources = candidates(self._document.project, parameter, analysis.id)
                if isinstance(field, TextField) and sources:
                    self._label(
                        "link", msg("Take “{label}” from an analysis…", label=parameter.label)
                    )
                    self._steps["link"] = partial(field.source.trigger)
                    break
        for name, made in self.buttons.items():
            made.setVisible(name in self._steps)
        self.setVisible(bool(self._steps))

    def _label(self, name: str, text: str) -> None:
        self.buttons[name].setText(menu_text(text))

    def _take(self, name: str) -> None:
        self._steps[name]()
