"""The ranking function at the head of each loop."""

from lsprotocol import types

from surely.lsp.document import Document
from surely.lsp.session import Session
from surely.report.data import Loop

MAX_LABEL = 60


def register(session: Session) -> None:
    @session.server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint]:
        document = session.documents.get(params.text_document.uri)
        if document is None or document.current is None:
            return []
        hints = (_hint(document, loop) for loop in document.loops if loop.ranking)
        first, last = params.range.start.line, params.range.end.line
        return [hint for hint in hints if first <= hint.position.line <= last]


def _hint(document: Document, loop: Loop) -> types.InlayHint:
    """It goes at the end of the line, where it pushes no code aside."""
    lines = document.positions.lines
    line = lines.line_of(loop.span.start)
    end = lines.start_of(line) + len(lines.content(line).rstrip())
    ranking = loop.ranking
    if len(ranking) > MAX_LABEL:
        ranking = ranking[: MAX_LABEL - 1] + "…"
    return types.InlayHint(
        position=document.positions.position(end),
        label=f"rank: {ranking}",
        tooltip=f"The ranking function of this loop: {loop.ranking}",
        padding_left=True,
    )
