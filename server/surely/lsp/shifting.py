"""Where a place in one version of a text is in another."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import accumulate, takewhile
from typing import NamedTuple

from surely.syntax.diagnostics import Span

MAX_COMPARED_LINES = 400
"""Comparing lines takes quadratic time, so a larger change counts as one replacement."""


class _Change(NamedTuple):
    old: Span
    new: Span


class Shift:
    """Compares the texts themselves, so it does not matter how the editor sent the edits."""

    def __init__(self, old: str, new: str) -> None:
        self._changes = [] if old == new else list(_changes(old, new))

    def span(self, span: Span) -> Span:
        """Text typed at either edge stays outside. A span that was deleted becomes empty."""
        start = self._moved(span.start)
        if span.end == span.start:
            return Span(start, start)
        return Span(start, max(start, self._moved(span.end - 1, just_after=True)))

    def _moved(self, offset: int, just_after: bool = False) -> int:
        """Where the character at an offset now starts, or ends."""
        index = bisect_right(self._changes, offset, key=lambda change: change.old.start)
        if index == 0:
            return offset + just_after
        old, new = self._changes[index - 1]
        if offset >= old.end:
            return offset - old.end + new.end + just_after
        return new.end if just_after else new.start


def _changes(old: str, new: str) -> Iterator[_Change]:
    old_lines, new_lines = old.splitlines(keepends=True), new.splitlines(keepends=True)
    old_starts = [0, *accumulate(map(len, old_lines))]
    new_starts = [0, *accumulate(map(len, new_lines))]
    for before, after in _changed_lines(old_lines, new_lines):
        start, end = old_starts[before.start], old_starts[before.end]
        new_start, new_end = new_starts[after.start], new_starts[after.end]
        head, tail = _common_ends(old[start:end], new[new_start:new_end])
        yield _Change(Span(start + head, end - tail), Span(new_start + head, new_end - tail))


def _changed_lines(old: list[str], new: list[str]) -> Iterator[_Change]:
    """The changes, as spans of line numbers."""
    head, tail = _common_ends(old, new)
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    if max(len(old), len(new)) > MAX_COMPARED_LINES:
        yield _Change(Span(head, head + len(old)), Span(head, head + len(new)))
        return
    for tag, *bounds in SequenceMatcher(None, old, new).get_opcodes():
        start, end, new_start, new_end = (head + bound for bound in bounds)
        if tag == "equal":
            continue
        if end - start == new_end - new_start:
            for line, new_line in enumerate(range(new_start, new_end), start):
                yield _Change(Span(line, line + 1), Span(new_line, new_line + 1))
        else:
            yield _Change(Span(start, end), Span(new_start, new_end))


def _common_ends(old: Sequence[str], new: Sequence[str]) -> tuple[int, int]:
    """How many items both start with, and how many of the others both end with."""
    head = _common_start(old, new)
    return head, _common_start(old[head:][::-1], new[head:][::-1])


def _common_start(old: Sequence[str], new: Sequence[str]) -> int:
    return sum(takewhile(bool, map(str.__eq__, old, new)))
