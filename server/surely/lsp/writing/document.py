"""An open file as the writing features see it. Each version is read once."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Protocol

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from surely.lsp.positions import Positions, positions_of
from surely.syntax.diagnostics import Span
from surely.syntax.grammars import Dialect
from surely.syntax.limits import MAX_CHARACTERS
from surely.syntax.names import Occurrence, occurrences
from surely.syntax.reading import Reading, read
from surely.syntax.tokens import COMMENT, Token, scan
from surely.syntax.tree import Draft


class AtPosition(Protocol):
    text_document: types.TextDocumentIdentifier
    position: types.Position


@dataclass(frozen=True)
class Document:
    positions: Positions
    reading: Reading

    @property
    def text(self) -> str:
        return self.positions.text

    @property
    def draft(self) -> Draft:
        return self.reading.draft or Draft((), ())

    @cached_property
    def comments(self) -> list[Token]:
        return [token for token in scan(self.text[:MAX_CHARACTERS]) if token.kind == COMMENT]

    @cached_property
    def occurrences(self) -> list[Occurrence]:
        """Those that are written out, once each and in source order."""
        written = {token.span for token in self.reading.tokens}
        by_span: dict[Span, Occurrence] = {}
        for occurrence in occurrences(self.draft):
            span = occurrence.name.span
            if span in written and (occurrence.declares or span not in by_span):
                by_span[span] = occurrence
        return sorted(by_span.values(), key=lambda each: each.name.span)

    def occurrence_at(self, offset: int) -> Occurrence | None:
        """The name that the caret is in or beside."""
        spans = ((each, each.name.span) for each in self.occurrences)
        return next((each for each, span in spans if span.start <= offset <= span.end), None)

    def namesakes_at(self, offset: int) -> list[Occurrence]:
        """All occurrences of the name at the caret."""
        found = self.occurrence_at(offset)
        return [each for each in self.occurrences if found and each.symbol == found.symbol]

    def in_comment(self, offset: int) -> bool:
        return any(comment.start < offset <= comment.end for comment in self.comments)


@lru_cache(maxsize=4)
def _document(positions: Positions, dialect: Dialect | None) -> Document:
    return Document(positions, read(positions.text, dialect))


def document_of(server: LanguageServer, uri: str) -> Document:
    return _document(positions_of(server, uri), "t2" if uri.lower().endswith(".t2") else None)


def caret_of(server: LanguageServer, params: AtPosition) -> tuple[Document, int]:
    document = document_of(server, params.text_document.uri)
    return document, document.positions.offset(params.position)
