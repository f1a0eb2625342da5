"""Loads SciPy while the user is still choosing a file, or the first drag would stall on it."""

import importlib
import logging
from threading import Thread

from PySide6.QtCore import QObject, QTimer

from fisatpy.gui import collector

_MODULES = ("scipy.special", "scipy.optimize")


def _load() -> None:
    try:
        for name in _MODULES:
            importlib.import_module(name)
    except Exception:
        # Whatever needs the module will meet the same fault, and tell the user.
        logging.getLogger(__name__).exception("Preloading failed")


_loader = Thread(target=_load)


def start(parent: QObject) -> None:
    if _loader.ident is not None:
        return
    timer = QTimer(parent, interval=100)

    def look() -> None:
        if not _loader.is_alive():
            timer.stop()
            collector.release(_loader)

    timer.timeout.connect(look)
    collector.hold(_loader)
    _loader.start()
    timer.start()


def wait() -> None:
    """Call this before computing: two threads that import SciPy at once can each get half of it."""
    if _loader.is_alive():
        _loader.join()
