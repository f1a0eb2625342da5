"""`fisatpy self-test`: one line for each check of this installation. Status 1 if any fails."""

import argparse
import platform
import tempfile
from pathlib import Path

from fisatpy.cli.checks import with_qt, without_qt
from fisatpy.errors import FisatError
from fisatpy.version import __version__

CHECKS = {
    "Published examples": without_qt.published_examples,
    "Saving and reopening a project": without_qt.project_file,
    "Writing and reading a workbook": without_qt.workbook,
    "Starting worker processes": without_qt.worker_processes,
    "Exporting a figure": with_qt.figure_export,
    "Writing a report": with_qt.report,
    "Opening the window": with_qt.window,
    "The manual": with_qt.manual,
    "Loading every part": without_qt.every_module,
    "Every method's example": without_qt.every_example,
}
"""Each is given a temporary folder, and says what it found or raises."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def execute(given: argparse.Namespace) -> int:
    print(f"FiSATpy {__version__} on {platform.platform(terse=True)}", flush=True)
    failures = 0
    with tempfile.TemporaryDirectory(prefix="fisatpy-", ignore_cleanup_errors=True) as folder:
        for title, check in CHECKS.items():
            try:
                line = f"ok      {title}: {check(Path(folder))}"
            except Exception as error:
                failures += 1
                reason = error if isinstance(error, FisatError) else repr(error)
                line = f"FAILED  {title}: {reason}"
            print(line, flush=True)
    if failures:
        print(
            f"{failures} of {len(CHECKS)} checks failed. Do not rely on this installation. "
            "Install FiSATpy again, and if it still fails, send this text to whoever supplied it."
        )
        return 1
    print(f"All {len(CHECKS)} checks passed.")
    return 0
