"""Lines of output that adapt to the width of a terminal."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rich.cells import cell_len
from rich.text import Text

_WORD = re.compile(r"(?:`[^`]{1,32}`|→ | = |\S)+")
"""A short piece of code, or a variable with its value, stays on one row like a word."""
_LEAST_ROOM = 24


@dataclass(frozen=True)
class Hanging:
    """Text whose later rows are indented to where its body starts, or else by `indent`."""

    lead: Text | str
    body: Text
    indent: int | None = None

    def rows(self, width: int | None) -> Iterator[Text]:
        whole, start = Text.assemble(self.lead, self.body), len(self.lead)
        if width is None:
            yield whole
            return
        indent = cell_len(str(self.lead)) if self.indent is None else self.indent
        indent = max(0, min(indent, width - _LEAST_ROOM))
        row_start, margin = 0, ""
        for word in _WORD.finditer(whole.plain, start):
            fits = cell_len(margin + whole.plain[row_start : word.end()]) <= width
            if not fits and word.start() > row_start:
                yield Text.assemble(margin, whole[row_start : word.start()])
                row_start, margin = word.start(), " " * indent
        yield Text.assemble(margin, whole[row_start:])


@dataclass(frozen=True)
class Underlined:
    """A line of source with a part marked. It is cut, never wrapped, so that the marks line up."""

    number: int
    before: str
    marked: str
    after: str
    style: str

    def rows(self, width: int) -> Iterator[Text]:
        gutter = f"{self.number:>4} | "
        room = max(width - len(gutter), _LEAST_ROOM)
        before, rest = self.before, Text(self.marked + self.after)
        if cell_len(before) + rest.cell_len > room and cell_len(before) > room // 2:
            before = "…" + before[-(room // 3) :]
        rest.truncate(room - cell_len(before), overflow="ellipsis")
        marks = "^" * max(1, min(cell_len(self.marked), rest.cell_len))
        yield Text.assemble((gutter, "blue"), before, rest)
        yield Text.assemble(
            ("| ".rjust(len(gutter)), "blue"), " " * cell_len(before), (marks, self.style)
        )


Line = Text | Hanging | Underlined


def headline(*parts: Text | str | tuple[str, str]) -> Hanging:
    return Hanging("", Text.assemble(*parts), indent=2)
