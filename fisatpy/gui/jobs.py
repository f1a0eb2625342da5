"""Long work, off the window's thread, with progress and Cancel."""

import logging
from collections.abc import Callable
from typing import Any, Literal

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from fisatpy.errors import FisatError
from fisatpy.gui import collector, preloader
from fisatpy.messages import msg
from fisatpy.plots.overrides import overrides_qt
from fisatpy.progress import Cancelled, Progress

Lane = Literal["methods", "files", "report"]
"""Work of one kind. Opening a sheet must not cancel a long fit."""


@overrides_qt
class _Job(QThread):
    def __init__(
        self,
        label: str,
        lane: Lane,
        work: Callable[[Progress], Any],
        done: Callable[[Any], object],
        failed: Callable[[str], object],
    ) -> None:
        super().__init__()
        self.label, self.lane, self._work, self.done, self.failed = label, lane, work, done, failed
        self.share_done, self.cancelled = 0.0, False
        self.answer: Any = None
        self.error = ""

    def run(self) -> None:
        preloader.wait()
        try:
            self.answer = self._work(self._progress)
        except Cancelled:
            self.cancelled = True
        except FisatError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("%s failed", self.label)
            self.error = msg(
                "{label} met a fault in the program. Your project is unchanged.", label=self.label
            )

    def _progress(self, done: float) -> None:
        self.share_done = done
        if self.cancelled:
            raise Cancelled


class Jobs(QObject):
    """Runs one job at a time in each lane. A cancelled or superseded job never answers."""

    progressed = Signal(object, float)
    """The newest job's label, which is empty when none runs, and the share of it that is done."""
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._threads: list[_Job] = []
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._report)

    @property
    def _wanted(self) -> list[_Job]:
        return [job for job in self._threads if not job.cancelled]

    @property
    def is_busy(self) -> bool:
        return bool(self._wanted)

    def start(
        self,
        label: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], object],
        failed: Callable[[str], object] | None = None,
        lane: Lane = "methods",
    ) -> None:
        """`work` runs in the background, then `done` or `failed` runs on the window's thread."""
        self.cancel(lane)
        job = _Job(label, lane, work, done, failed or self.failed.emit)
        self._threads.append(job)
        job.finished.connect(self._collect)
        collector.hold(self)
        job.start()
        self._timer.start()
        self._report()

    def cancel(self, lane: Lane | None = None) -> None:
        """Cancel the job of one lane, or every job."""
        for job in self._threads:
            job.cancelled |= lane in (None, job.lane)
        self._report()

    def cancel_newest(self) -> None:
        for job in self._wanted[-1:]:
            self.cancel(job.lane)

    def stop(self) -> None:
        """Cancel, and wait until no thread is left: for closing."""
        self.cancel()
        for job in self._threads:
            job.wait()
        self._threads.clear()
        self._report()

    def _report(self) -> None:
        if self._threads:
            collector.hold(self)
        else:
            self._timer.stop()
            collector.release(self)
        job = next(reversed(self._wanted), None)
        self.progressed.emit(job.label if job else "", job.share_done if job else 0.0)

    def _collect(self) -> None:
        job = self.sender()
        if not isinstance(job, _Job) or job not in self._threads:
            return
        job.wait()
        self._threads.remove(job)
        self._report()
        if job.cancelled:
            return
        if job.error:
            job.failed(job.error)
        else:
            job.done(job.answer)
