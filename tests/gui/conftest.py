import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QFileDialog

from fisatpy.gui.application import prepare
from fisatpy.methods.assessment.chain import AddStock
from tests.gui.driving import open_window, settle


@pytest.fixture(scope="session")
def prepared(qapp):
    prepare(qapp)


@pytest.fixture
def window(prepared, qtbot, tmp_path):
    """The real window at 1366 x 768, with settings of its own. A callback's exception fails."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    made = open_window()
    qtbot.waitExposed(made)
    yield made
    made.document.jobs.stop()
    made.document.reset(made.document.project, None)
    for widget in QApplication.topLevelWidgets():
        if widget.isVisible():
            widget.close()
    made.deleteLater()
    settle()


@pytest.fixture
def pick_file(monkeypatch):
    """Answer the system's next file dialogs with a path."""

    def answer(path):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))

    return answer


@pytest.fixture
def assessed(window, simulated):
    """The window on the simulated stock, with growth typed in."""
    window.document.do("Add", AddStock("Stock", simulated, 27, {"linf": 32, "k": 0.8}), select=True)
    settle()
    return window
