"""`fisatpy self-test`, and its entry in the Help menu."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QProcess, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from fisatpy import methods
from fisatpy.cli import self_test
from fisatpy.cli.checks import with_qt, without_qt
from fisatpy.cli.main import main
from fisatpy.gui.dialogs import self_test as dialogs
from fisatpy.gui.samples import SAMPLE_STOCKS
from fisatpy.locations import RESOURCES
from fisatpy.model.method import find_method
from tests.gui.driving import choose, click

# The examples of all the methods take long, and test_every_method.py runs them.
WITH_ONE_METHOD = """
import sys, fisatpy.methods, fisatpy.cli.main
fisatpy.methods.catalogue = lambda every=fisatpy.methods.catalogue(): every[:1]
sys.exit(fisatpy.cli.main.main(["self-test"]))
"""


def test_it_passes_with_no_display_and_leaves_nothing_behind(tmp_path):
    unset = ("QT_", "XDG_", "DISPLAY", "WAYLAND_")
    env = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
    done = subprocess.run(
        [sys.executable, "-c", WITH_ONE_METHOD],
        env=env | dict.fromkeys(("HOME", "TMPDIR"), str(tmp_path)),
        cwd=RESOURCES.parent,
        capture_output=True,
        encoding="utf-8",
    )
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert done.stdout.count("\nok ") == len(self_test.CHECKS)
    assert [path for path in tmp_path.rglob("*") if "fisatpy" in path.name.lower()] == []


def test_a_wrong_number_and_a_broken_method_are_named_and_the_rest_still_runs(monkeypatch, capsys):
    def broken(self, progress):
        raise ModuleNotFoundError("scipy.lost")

    checks = without_qt.published_examples, without_qt.every_example, without_qt.workbook
    monkeypatch.setattr(self_test, "CHECKS", dict(zip("ABC", checks, strict=True)))
    monkeypatch.setattr(without_qt, "PUBLISHED", [without_qt.PUBLISHED[0]._replace(printed=4.3)])
    monkeypatch.setattr(methods, "catalogue", lambda: [find_method("pauly-m")])
    monkeypatch.setattr(find_method("pauly-m"), "compute", broken)

    assert main(["self-test"]) == 1
    _, wrong, lost, fine, verdict = capsys.readouterr().out.splitlines()
    assert wrong.startswith("FAILED  A: catch-curve gives z = 4.19498, not 4.3")
    assert lost.startswith("FAILED  B: pauly-m") and "scipy.lost" in lost
    assert fine.startswith("ok      C") and verdict.startswith("2 of 3 checks failed")


def test_a_fault_inside_a_qt_callback_fails_the_check(prepared, tmp_path):
    with pytest.raises(ZeroDivisionError), with_qt._application(tmp_path):
        QTimer.singleShot(0, lambda: 1 / 0)
        QApplication.processEvents()


def started(window):
    choose(window.menus.help, "Check this installation")
    return window.findChild(dialogs.SelfTestDialog)


def test_the_menu_runs_it_beside_the_open_project_and_cancel_ends_it(window, qtbot):
    window.files.open_sample(SAMPLE_STOCKS[1])
    project, settings = window.document.project, QSettings().fileName()
    dialog = started(window)
    states = []
    dialog.process.stateChanged.connect(states.append)
    qtbot.waitUntil(lambda: "ok      Published" in dialog.output.toPlainText(), timeout=120_000)
    click(dialog.close_button)
    assert states[-1] == QProcess.ProcessState.NotRunning
    assert window.document.project is project and QSettings().fileName() == settings


@pytest.mark.parametrize(("status", "verdict"), [(0, "passed"), (1, "failed")])
def test_the_dialog_gives_the_verdict(window, qtbot, monkeypatch, status, verdict):
    monkeypatch.setattr(dialogs, "ARGUMENTS", ["-c", f"print('<b>line'); exit({status})"])
    dialog = started(window)
    qtbot.waitUntil(lambda: dialog.close_button.text() == "Close", timeout=60_000)
    assert verdict in dialog.verdict.text()
    assert dialog.output.toPlainText().strip() == "<b>line"
