"""Where a command's output goes."""

import os
import stat
import sys
from pathlib import Path

from lwfcore.errors import SettingError


def write(content: bytes, path: str | None) -> None:
    """Write to a file, or to standard output without one."""
    if path is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise SettingError(f"Can't write {path}: {(error.strerror or 'unwritable').lower()}.") from None


def starts_a_file(path: str | None) -> bool:
    """Whether what is written next begins a file, as with `-o` or the shell's `>`, and not a pipe or a terminal."""
    if path is not None:
        return True
    try:
        status = os.fstat(sys.stdout.fileno())
    except OSError:  # standard output has been replaced by something in memory
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0


def check_writable(path: str | None, source: str | None = None) -> None:
    """Refuse, before any long work, an output that has no folder or would overwrite the input."""
    if path is None:
        return
    if os.path.isdir(path) or not os.path.isdir(Path(path).absolute().parent):  # noqa: PTH112 (Path.is_dir can raise)
        raise SettingError(f"Can't write {path}: it must be a file in a folder that exists.")
    if source is not None and os.path.realpath(path) == os.path.realpath(source):
        raise SettingError(f"The output would overwrite the data in {source}; choose another name.")
