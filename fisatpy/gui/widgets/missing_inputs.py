"""Buttons for whatever an analysis still lacks."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QWidget

from fisatpy.gui.analysis_actions import add_example, import_for, unset
from fisatpy.gui.document import Document
from fisatpy.gui.look import button, menu_text
from fisatpy.gui.widgets.form import Form
from fisatpy.gui.widgets.text_field import TextField
from fisatpy.model.links.sources import candidates
from fisatpy.model.method import Method
from fisatpy.model.parameters import Parameter
from fisatpy.model.project import Analysis


class MissingInputs(QWidget):
    """Hidden unless data are missing, or a value that another analysis could give."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._steps: dict[str, partial[None]] = {}
        self.buttons = {
            name: button(text, partial(self._take, name), picture)
            for name, text, picture in (
                ("import", "Import", "sheet"),
                ("link", "Link", "link"),
                ("example", "Try with example data", ""),
            )
        }
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 6, 0, 0)
        row.addStretch()
        for made in self.buttons.values():
            row.addWidget(made)
        row.addStretch()

    def show_for(self, kind: type[Method] | None, analysis: Analysis, form: Form | None) -> None:
        lacking, self._steps = unset(analysis) if kind else [], {}
        if kind and (data := next((p for p in lacking if p.is_data), None)):
            self._label("import", "Import “{}” from a sheet…", data)
            self._steps["import"] = partial(import_for, self, self._document, analysis, data)
            self._steps["example"] = partial(add_example, self._document, kind)
        elif form:
            for parameter in lacking:
                field = form.fields.get((analysis.method, parameter.name))
                sources = candidates(self._document.project, parameter, analysis.id)
                if isinstance(field, TextField) and sources:
                    self._label("link", "Take “{}” from an analysis…", parameter)
                    self._steps["link"] = partial(field.source.trigger)
                    break
        for name, made in self.buttons.items():
            made.setVisible(name in self._steps)
        self.setVisible(bool(self._steps))

    def _label(self, name: str, text: str, parameter: Parameter) -> None:
        self.buttons[name].setText(menu_text(text.format(parameter.label)))

    def _take(self, name: str) -> None:
        self._steps[name]()
