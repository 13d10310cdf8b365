"""Offsets as lines and columns."""

import re
from bisect import bisect_right

_LINE_BREAK = re.compile(r"\r\n|\r|\n")


class Lines:
    """The lines of a text. As in editors, only LF, CRLF and CR end one. Numbers start at 1."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._starts = [0, *(match.end() for match in _LINE_BREAK.finditer(text))]

    def __len__(self) -> int:
        return len(self._starts)

    def line_of(self, offset: int) -> int:
        return bisect_right(self._starts, offset)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column, counted in code points."""
        line = self.line_of(offset)
        return line, offset - self.start_of(line) + 1

    def start_of(self, line: int) -> int:
        return self._starts[line - 1] if line <= len(self) else len(self.text)

    def indentation(self, offset: int) -> int | None:
        """The width of the blanks before an offset, or None if its line holds more before it."""
        before = self.text[self.start_of(self.line_of(offset)) : offset]
        return None if before.strip() else len(before.expandtabs(4))

    def content(self, line: int) -> str:
        """The line without its line break."""
        return self.text[self.start_of(line) : self.start_of(line + 1)].rstrip("\r\n")


def line_break_of(text: str) -> str:
    """The line break that a text uses, judging by its first."""
    first = _LINE_BREAK.search(text)
    return first[0] if first else "\n"
