"""Finding, reading and writing the files named on the command line."""

import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from surely.cli.exits import CommandError
from surely.files import is_same_file, write_atomically
from surely.syntax import limits
from surely.syntax.decoding import decode
from surely.syntax.diagnostics import Diagnostic, Severity, Span, error
from surely.syntax.lines import Lines

STANDARD_INPUT = "-"
SUFFIXES = (".prob", ".t2")
MAX_BYTES = 4 * (limits.MAX_CHARACTERS + 1)
"""In no encoding does a text within the limit, with its byte-order mark, need more."""


@dataclass(frozen=True)
class Source:
    path: str
    """As it was given."""
    data: bytes = b""
    text: str = ""
    diagnostics: tuple[Diagnostic, ...] = ()
    """About reading and decoding it."""

    @property
    def readable(self) -> bool:
        return all(each.severity is not Severity.ERROR for each in self.diagnostics)

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.text)


def expand(paths: Iterable[str]) -> list[str]:
    """Replaces each folder by the programs in it. One with none stays, and is reported as such."""
    return [found for path in paths for found in list(_programs_in(path)) or [path]]


def _programs_in(folder: str) -> Iterator[str]:
    unreadable: list[OSError] = []
    if folder == STANDARD_INPUT or not os.path.isdir(folder):
        return
    for parent, folders, files in os.walk(folder, onerror=unreadable.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(files):
            if name.lower().endswith(SUFFIXES) and not name.startswith("."):
                yield os.path.join(parent, name)
    yield from (each.filename for each in unreadable)


def read_source(path: str) -> Source:
    """Never raises: what went wrong is in the diagnostics."""
    try:
        if path != STANDARD_INPUT and os.path.isdir(path):
            os.listdir(path)
            return _unreadable(path, "there is no `.prob` or `.t2` file in this folder")
        data = read_bytes(path, MAX_BYTES + 1)
    except OSError as problem:
        return _unreadable(path, f"cannot read this: {reason(problem)}")
    if len(data) > MAX_BYTES:
        return Source(path, diagnostics=(limits.too_long(),))
    decoded = decode(data)
    return Source(path, data, decoded.text, decoded.diagnostics)


def read_one_source(path: str) -> Source:
    if path != STANDARD_INPUT and os.path.isdir(path):
        raise CommandError(f"{path} is a folder, and this command takes one program")
    return read_source(path)


def read_bytes(path: str, at_most: int) -> bytes:
    if path == STANDARD_INPUT:
        if sys.stdin is None:
            raise OSError("standard input is closed")
        return sys.stdin.buffer.read(at_most)
    with open(path, "rb") as file:
        return file.read(at_most)


def refuse_to_overwrite(output: str, *inputs: str) -> None:
    if any(is_same_file(output, path) for path in inputs):
        raise CommandError(f"writing {output} would overwrite an input")


def write_file(path: str, data: bytes) -> None:
    try:
        write_atomically(Path(path), data)
    except OSError as problem:
        raise CommandError(f"cannot write {path}: {reason(problem)}") from problem


def reason(problem: OSError) -> str:
    text = problem.strerror or str(problem)
    return text[:1].lower() + text[1:]


def _unreadable(path: str, message: str) -> Source:
    return Source(path, diagnostics=(error("unreadable", Span(0, 0), message),))
