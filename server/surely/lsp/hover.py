"""Finds what the pointer is on: a property's clause, or a statement."""

from lsprotocol import types

from surely.lsp.capabilities import capability
from surely.lsp.document import Document
from surely.lsp.hover_text import HoverText
from surely.lsp.markup import Markdown, Plain
from surely.lsp.session import Session
from surely.syntax import tree
from surely.syntax.diagnostics import Span
from surely.syntax.walk import children


def register(session: Session) -> None:
    @session.server.feature(types.TEXT_DOCUMENT_HOVER)
    def hover(params: types.HoverParams) -> types.Hover | None:
        document = session.documents.get(params.text_document.uri)
        formats = capability(session.server, "text_document.hover.content_format")
        style = Plain() if formats and types.MarkupKind.Markdown not in formats else Markdown()
        return _hover(document, params.position, style) if document else None


def _hover(document: Document, position: types.Position, style: Plain) -> types.Hover | None:
    if not (document.findings and document.results):
        return None
    offset = document.original_offset(position)
    clauses = [
        result
        for result in document.results
        if result.kind != "default" and result.span.contains(offset)
    ]
    statement = _statement_at(document.findings.program, offset)
    if clauses and (statement is None or clauses[0].kind != "assert"):
        span, statement = clauses[0].span, None
    elif statement:
        span = statement
    else:
        return None
    shown = document.range(span)
    if not shown.start <= position <= shown.end:
        return None  # The pointer is on text that was typed after the findings.
    text = HoverText(document, style).render(clauses, statement)
    return types.Hover(types.MarkupContent(types.MarkupKind(style.kind), text), shown)


def _statement_at(program: tree.Program, offset: int) -> Span | None:
    """The innermost simple statement, or head of a compound one, at an offset."""
    found = []
    pending: list[tree.Node] = list(program.body)
    while pending:
        if isinstance(node := pending.pop(), tree.Statement | tree.Arm):
            pending += children(node)
            if (own := _own_span(node)).contains(offset):
                found.append(own)
    return min(found, key=lambda span: span.end - span.start, default=None)


def _own_span(node: tree.Statement | tree.Arm) -> Span:
    if isinstance(node, tree.Labelled):
        return node.label.span.to(_own_span(node.statement))
    if isinstance(node, tree.If | tree.While | tree.Choose | tree.Arm):
        return node.head
    return node.span
