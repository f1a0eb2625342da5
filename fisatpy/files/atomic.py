"""Writing a file so that a failure or a crash leaves the old one whole."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from fisatpy.errors import FisatError
from fisatpy.messages import msg, sentences


def write_atomically(path: Path | str, content: bytes) -> None:
    """Write beside the target, flush to the disk, and only then take the target's name."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f"~{secrets.token_hex(4)}.fisatpy-part")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        failed = msg("“{name}” could not be saved.", name=target.name)
        raise FisatError(sentences(failed, _cure(error, target))) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
    _flush_folder(target.parent)


def _flush_folder(folder: Path) -> None:
    """Make the new name survive a power cut. Windows cannot open a folder, and does not need to."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _cure(error: OSError, target: Path) -> str:
    if error.errno == errno.ENOSPC:
        return msg("The disk is full. Free some space, or save on another disk.")
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return msg("The folder “{folder}” is not there. Choose another.", folder=target.parent)
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return msg(
            "It is open in another program, such as Excel or Word, or it or its folder is "
            "read-only. Close it there, or save somewhere else."
        )
    return msg("The system says: {reason}. Save it somewhere else.", reason=error.strerror or error)
