"""Autosave, recovery after a crash, and noticing a project that is open twice."""

import contextlib
import hashlib
import logging
import os
import secrets
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QSettings, QTimer

from fisatpy.errors import FisatError
from fisatpy.files.recovery import RecoveryCopy
from fisatpy.gui import collector
from fisatpy.gui.document import Document
from fisatpy.model.project import Project

AUTOSAVE_MS = 5_000


def own_folder(name: str) -> Path:
    """A folder beside the program's settings. Whatever writes there says so if it cannot."""
    folder = Path(QSettings().fileName()).parent / name
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder


def _lock(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    # A lock is stale only when its program is gone, however old it is.
    lock.setStaleLockTime(0)
    return lock


class Autosave(QObject):
    """Keeps a recovery copy while the project has unsaved changes, written in the background."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.copy = RecoveryCopy(own_folder("recovery") / f"{secrets.token_hex(8)}.fisatpy")
        self._copy_lock = _lock(self.copy.path)
        self._copy_lock.tryLock(0)
        self._project_lock: QLockFile | None = None
        self._locked_path: Path | None = None
        self._writer = ThreadPoolExecutor(1)
        self._writing: Future[None] | None = None
        self._copied: Project | None = None
        self._has_warned = False
        self._timer = QTimer(self, interval=AUTOSAVE_MS)
        self._timer.timeout.connect(self._write_at_rest)
        self._timer.start()
        document.changed.connect(self._follow)

    def _write_at_rest(self) -> None:
        """Catching up and writing would make a drag stutter."""
        if not self._document.is_dragging:
            self.write()

    def write(self) -> None:
        document = self._document
        if self._writing is not None and not self._writing.done():
            return
        self.wait()
        document.catch_up()
        if document.is_modified and document.project is not self._copied:
            self._copied = document.project
            collector.hold(self)
            self._writing = self._writer.submit(
                self.copy.write, self._copied, document.path, document.stamp
            )

    def wait(self) -> None:
        """Let any writing end, and say once if it failed."""
        writing, self._writing = self._writing, None
        error = writing.exception() if writing else None
        collector.release(self)
        if error is not None:
            self._copied = None
            logging.getLogger(__name__).error("Autosave failed", exc_info=error)  # not translated
            if not self._has_warned:
                self._has_warned = True
                self._document.say(
                    "The recovery copy could not be written, so save your work often. Check "
                    "that the disk of “{parent}” is not full.",
                    parent=self.copy.path.parent,
                )

    def _follow(self) -> None:
        document = self._document
        if self._copied is not None and not document.is_modified:
            self.wait()
            self._copied = None
            self.copy.remove()
        if document.path != self._locked_path:
            self._lock_project(document.path)

    def _lock_project(self, path: Path | None) -> None:
        if self._project_lock is not None:
            self._project_lock.unlock()
        self._locked_path, self._project_lock = path, None
        if path is None:
            return
        name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()
        lock = self._project_lock = _lock(own_folder("open") / name[:24])
        if not lock.tryLock(0) and lock.error() == QLockFile.LockError.LockFailedError:
            self._document.say(
                "“{name}” is also open in another FiSATpy window. Work in only one of them, or "
                "save this one under another name.",
                name=path.name,
            )

    def abandoned(self) -> list[RecoveryCopy]:
        """The copies whose program is no longer running, newest first."""
        found = []
        for path in self.copy.path.parent.glob("*.fisatpy"):
            if path != self.copy.path and (lock := _lock(path)).tryLock(0):
                lock.unlock()
                found.append(RecoveryCopy(path))
        return sorted(found, key=lambda copy: copy.time, reverse=True)

    def recover(self, copy: RecoveryCopy) -> None:
        """Open a copy as unsaved work, and take it over as this window's own."""
        from fisatpy._api import open_project

        project, lock = open_project(copy.path), _lock(copy.path)
        if not lock.tryLock(0):
            raise FisatError("That work has just been recovered in another FiSATpy window.")
        self.wait()
        self.copy.remove()
        self._copy_lock.unlock()
        self.copy, self._copy_lock, self._copied = copy, lock, project
        self._document.reset(project, *copy.origin(), is_saved=False)

    def close(self) -> None:
        """The user has saved the work or let it go, so nothing is left behind."""
        self._timer.stop()
        self.wait()
        self.copy.remove()
        self._copy_lock.unlock()
        self._lock_project(None)
        self._writer.shutdown()
