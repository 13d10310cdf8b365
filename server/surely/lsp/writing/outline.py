"""The outline: declarations, specs, labels and loops, or the transitions of a `.t2` file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lsprotocol import types
from lsprotocol.types import SymbolKind
from pygls.lsp.server import LanguageServer

from surely.lsp.writing.document import Document, document_of
from surely.syntax import tree
from surely.syntax.diagnostics import Span
from surely.syntax.walk import walk

_LONGEST_TITLE = 60
_DEEPEST = 20
"""Deeper entries are listed flat, since the protocol's libraries recurse."""


@dataclass(frozen=True)
class Entry:
    title: str
    kind: SymbolKind
    span: Span
    focus: Span
    detail: str | None = None


def entries(document: Document) -> Iterator[Entry]:
    def excerpt(span: Span) -> str:
        words = " ".join(document.text[span.start : span.end].split())
        return words if len(words) <= _LONGEST_TITLE else f"{words[:_LONGEST_TITLE]}..."

    draft, t2 = document.draft, document.reading.dialect == "t2"
    for node in walk((*draft.header, *draft.body)):
        match node:
            case tree.Variable(name=name, integer=integer) if not t2:
                detail = "int" if integer else "real"
                yield Entry(name.text, SymbolKind.Variable, node.span, name.span, detail)
            case tree.Constant(name=name, value=value):
                yield Entry(
                    name.text, SymbolKind.Constant, node.span, name.span, excerpt(value.span)
                )
            case tree.Spec(name=tree.Name() as name, formula=formula):
                detail = excerpt(formula.span)
                yield Entry(name.text, SymbolKind.Property, node.span, name.span, detail)
            case tree.Spec():
                yield Entry(excerpt(node.span), SymbolKind.Property, node.span, node.span)
            case tree.While(head=head):
                yield Entry(excerpt(head), SymbolKind.Namespace, node.span, head)
            case tree.Labelled(label=label) if not t2:
                yield Entry(label.text, SymbolKind.Key, node.span, label.span)
            case tree.Labelled(label=label, statement=tree.Choose(arms=arms)):
                for arm in arms:
                    if isinstance(jump := arm.body[-1], tree.Goto):
                        title = f"{label.text} → {jump.label.text}"
                        yield Entry(title, SymbolKind.Event, arm.span, arm.head)


def _nested(flat: Iterable[Entry], document: Document) -> list[types.DocumentSymbol]:
    top: list[types.DocumentSymbol] = []
    around = [(len(document.text) + 1, top)]
    for entry in sorted(flat, key=lambda entry: entry.span.start):
        while entry.span.start >= around[-1][0]:
            around.pop()
        inside: list[types.DocumentSymbol] = []
        whole, focus = map(document.positions.range, (entry.span, entry.focus))
        around[-1][1].append(
            types.DocumentSymbol(
                entry.title, entry.kind, whole, focus, entry.detail, children=inside
            )
        )
        if len(around) < _DEEPEST:
            around.append((entry.span.end, inside))
    return top


def register(server: LanguageServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        document = document_of(server, params.text_document.uri)
        return _nested((entry for entry in entries(document) if entry.title), document)
