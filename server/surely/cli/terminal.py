"""Colour and wrapping. Output to a file or a pipe gets neither."""

import re
from collections.abc import Iterable, Iterator

from rich.console import Console
from rich.text import Text

from surely.cli.layout import Hanging, Line, Underlined

_CODE = re.compile(r"`[^`]+`")
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_ASCII = str.maketrans({"✓": "+", "✗": "x", "◷": "~", "…": "~", "→": ">", "│": "|", "┤": "|"})
MAX_WIDTH = 110


def prose(message: str, style: str = "") -> Text:
    """A message of the report, in which backticks mark code."""
    text = Text(message, style)
    text.highlight_regex(_CODE, "cyan")
    return text


def printable(text: str) -> str:
    """Blanks the characters with which a file could move the cursor or reorder a line."""
    return _CONTROL.sub(" ", text)


class Terminal:
    def __init__(self, stderr: bool = False) -> None:
        self._console = Console(stderr=stderr, soft_wrap=True)
        self._wraps = self._console.file.isatty()
        self.unicode = self._console.encoding.startswith("utf")
        self.width = min(self._console.width, MAX_WIDTH) if self._wraps else MAX_WIDTH

    def show(self, lines: Iterable[Line]) -> None:
        rows = [self._safe(row) for line in lines for row in self._rows(line)]
        with self._console.capture() as captured:
            for row in rows:
                self._console.print(row)
        # Not the console's own printing, which takes a closed pipe for a reason to exit with 1.
        print(captured.get(), end="", file=self._console.file, flush=True)

    def _rows(self, line: Line) -> Iterator[Text]:
        match line:
            case Hanging():
                yield from line.rows(self.width if self._wraps else None)
            case Underlined():
                yield from line.rows(self.width)
            case Text():
                yield line

    def _safe(self, row: Text) -> Text:
        safe = row.copy()
        safe.plain = printable(row.plain if self.unicode else row.plain.translate(_ASCII))
        safe.rstrip()
        return safe
