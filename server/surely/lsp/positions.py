"""Offsets in a text as the protocol's positions, and back."""

from functools import lru_cache
from urllib.parse import unquote

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from surely.syntax.diagnostics import Span
from surely.syntax.lines import Lines

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
"""For each position encoding, Python's codec and the bytes in one unit."""


class Positions:
    """Converts for one text. pygls's own conversion also ends lines at form feeds and the like."""

    def __init__(self, text: str, encoding: str = "utf-16") -> None:
        self.text = text
        self.lines = Lines(text)
        self._codec, self._unit = _CODECS[encoding]

    def position(self, offset: int) -> types.Position:
        line = self.lines.line_of(offset)
        before = self.lines.content(line)[: offset - self.lines.start_of(line)]
        return types.Position(line - 1, self._units(before))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def offset(self, position: types.Position) -> int:
        """Past the end of a line means its end; inside a character means its start."""
        line = position.line + 1
        content = self.lines.content(line)
        column = min(position.character, len(content))
        while (excess := self._units(content[:column]) - position.character) > 0:
            column -= max(1, excess // 4)  # No character is longer than four units.
        return self.lines.start_of(line) + column

    def span(self, where: types.Range) -> Span:
        return Span(self.offset(where.start), self.offset(where.end))

    def _units(self, text: str) -> int:
        if text.isascii():
            return len(text)
        return len(text.encode(self._codec, "surrogatepass")) // self._unit


_recent_positions = lru_cache(maxsize=8)(Positions)


def positions_in(server: LanguageServer, text: str) -> Positions:
    """Positions in the encoding that the client negotiated."""
    return _recent_positions(text, server.workspace.position_encoding or "utf-16")


def positions_of(server: LanguageServer, uri: str) -> Positions:
    """Positions in the editor's buffer. A document that is not open counts as empty."""
    document = server.workspace.text_documents.get(unquote(uri))
    return positions_in(server, document.source if document else "")
