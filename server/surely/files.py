"""Writing a file so that nobody ever sees half of it."""

import os
import secrets
import shutil
from pathlib import Path


def is_same_file(one: str, other: str) -> bool:
    """Sees through links, and through case where the file system ignores it."""
    try:
        return os.path.samefile(one, other)
    except OSError:
        return one == other


def write_atomically(path: Path, data: bytes) -> None:
    """Replaces a file whole or not at all. Raises OSError."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # A device or a pipe cannot be replaced, and must not be.
        return
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".surely-{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
