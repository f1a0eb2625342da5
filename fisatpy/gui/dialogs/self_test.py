"""The self-test, run as a program of its own so that it cannot disturb the open project."""

import sys
from pathlib import Path

from PySide6.QtCore import QProcess, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHBoxLayout,
    QPlainTextEdit,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

import fisatpy
from fisatpy.gui.layouts import GAP, fill
from fisatpy.gui.look import button, plain_label
from fisatpy.messages import tr
from fisatpy.plots.overrides import overrides_qt

ARGUMENTS = ["self-test"] if getattr(sys, "frozen", False) else ["-m", "fisatpy", "self-test"]


@overrides_qt
class SelfTestDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Check this installation"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(640, 340)
        self.verdict = plain_label("Checking. This can take a few minutes.", wrap=True)
        self.bar = QProgressBar(maximum=0, textVisible=False)
        self.output = QPlainTextEdit(readOnly=True)
        self.output.setAccessibleName(tr("Checks"))
        self.close_button = button("Cancel", self.reject)
        buttons = fill(QHBoxLayout(), button("Copy the text", self._copy), GAP, self.close_button)
        fill(QVBoxLayout(self), self.verdict, self.bar, self.output, buttons)

        self.process = QProcess(self)
        # In a checkout, that is where Python finds the package.
        self.process.setWorkingDirectory(str(Path(fisatpy.__file__).parents[1]))
        self.process.readyReadStandardOutput.connect(self._read)
        self.process.finished.connect(self._finish)
        self.process.errorOccurred.connect(self._fail)
        self.process.start(sys.executable, ARGUMENTS)

    def _read(self) -> None:
        while self.process.canReadLine():
            self.output.appendPlainText(_text(self.process.readLine().data()))

    def _finish(self, status: int) -> None:
        if status or self.process.exitStatus() == QProcess.ExitStatus.CrashExit:
            self.output.appendPlainText(_text(self.process.readAllStandardError().data()))
            self._conclude(tr("▲ This installation failed the check. Install FiSATpy again."))
        else:
            self._conclude(tr("This installation passed every check."))

    def _fail(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            reason = self.process.errorString()
            self._conclude(tr("▲ The check could not be started: {reason}", reason=reason))

    def _conclude(self, verdict: str) -> None:
        self.verdict.setText(verdict)
        self.bar.hide()
        self.close_button.setText(tr("Close"))

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.output.toPlainText())

    def done(self, result: int) -> None:
        self.process.kill()
        self.process.waitForFinished(2000)
        super().done(result)


def _text(output: bytes | bytearray | memoryview) -> str:
    return str(output, "utf-8", "replace").rstrip()
