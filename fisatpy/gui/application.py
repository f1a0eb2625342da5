"""Starting the application."""

import sys
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

from fisatpy.gui import preloader
from fisatpy.gui.faults import FaultReporter
from fisatpy.gui.keyboard import move_focus_ring
from fisatpy.gui.look import apply_scheme
from fisatpy.gui.window import MainWindow


def prepare(application: QApplication) -> None:
    """Give an application the program's name, settings and look."""
    application.setOrganizationName("FiSATpy")
    application.setApplicationName("FiSATpy")
    application.setDesktopFileName("fisatpy")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    # Fusion alone follows a dark palette on every version of Windows.
    application.setStyle("fusion")
    apply_scheme()
    application.focusChanged.connect(move_focus_ring)


def launch(file: str | None) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    application.styleHints().colorSchemeChanged.connect(apply_scheme)
    window = MainWindow()
    window.show()
    FaultReporter(window).install()

    def begin() -> None:
        preloader.start(window)
        window.files.offer_recovery(window.autosave)
        if file:
            window.files.open_path(Path(file))

    QTimer.singleShot(50, window, begin)
    return application.exec()
