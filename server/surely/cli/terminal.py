"""Colour, wrapping and the progress bar. Output to a file or a pipe gets none of them."""

import asyncio
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn
from rich.text import Text

_CODE = re.compile(r"`[^`]+`")
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_ASCII = str.maketrans({"✓": "+", "✗": "x", "⧖": "~", "…": "~", "→": ">", "│": "|", "┤": "|"})
MAX_WIDTH = 110


@dataclass(frozen=True)
class Hanging:
    """A line that may be wrapped, with its later rows indented to where its body starts."""

    lead: Text | str
    body: Text


Line = Text | Hanging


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
        self.unicode = self._console.encoding.startswith("utf")
        self.width = min(self._console.width, MAX_WIDTH)

    def show(self, lines: Iterable[Line]) -> None:
        rows = [self._safe(row) for line in lines for row in self._rows(line)]
        with self._console.capture() as captured:
            for row in rows:
                self._console.print(row)
        print(captured.get(), end="", file=self._console.file, flush=True)

    def _rows(self, line: Line) -> Iterator[Text]:
        if isinstance(line, Text):
            yield line
            return
        lead = Text.assemble(line.lead)
        room = self.width - lead.cell_len
        wraps = self._console.is_terminal and room >= 20
        for row in line.body.wrap(self._console, room) if wraps else [line.body]:
            yield Text.assemble(lead, row)
            lead = Text(" " * lead.cell_len)

    def _safe(self, row: Text) -> Text:
        safe = row.copy()
        safe.plain = printable(row.plain if self.unicode else row.plain.translate(_ASCII))
        safe.rstrip()
        return safe


@contextmanager
def progress_bar(
    tasks: Sequence[asyncio.Task[Any]],
) -> Iterator[Callable[[], AbstractContextManager[None]]]:
    """Counts finished tasks on standard error, and gives a context in which to print meanwhile.

    When it is left, the tasks that remain are cancelled.
    """
    console = Console(stderr=True)
    counter = (BarColumn(), MofNCompleteColumn(), "files") if len(tasks) > 1 else ()
    bar = Progress(
        SpinnerColumn("line"),
        "Checking",
        *counter,
        TimeElapsedColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    files = bar.add_task("", total=len(tasks))
    for task in tasks:
        task.add_done_callback(lambda _: bar.advance(files))
    visible = console.file.isatty() and console.is_interactive

    def show() -> None:
        if visible:
            bar.start()

    def hide() -> None:
        if visible:
            bar.stop()

    @contextmanager
    def aside() -> Iterator[None]:
        hide()
        yield
        show()

    show()
    try:
        yield aside
    finally:
        hide()
        for task in tasks:
            task.cancel()
