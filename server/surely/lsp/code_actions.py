"""Quick fixes: those that come with diagnostics, and inserting an inferred invariant."""

from collections.abc import Iterator

from lsprotocol import types

from surely.lsp.diagnostics import to_protocol
from surely.lsp.document import Document
from surely.lsp.session import Session
from surely.syntax.diagnostics import Diagnostic, Edit, Fix, Span
from surely.syntax.printing import show
from surely.syntax.tree import While
from surely.syntax.walk import walk

_QUICK_FIX = types.CodeActionKind.QuickFix


def register(session: Session) -> None:
    @session.server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_QUICK_FIX]))
    def code_actions(params: types.CodeActionParams) -> list[types.CodeAction]:
        document = session.documents.get(params.text_document.uri)
        if document is None or _QUICK_FIX not in (params.context.only or [_QUICK_FIX]):
            return []
        selection = document.positions.span(params.range)
        fixes: dict[Fix, Diagnostic | None] = {
            fix: diagnostic
            for diagnostic in document.diagnostics
            if _touch(diagnostic.span, selection)
            for fix in diagnostic.fixes
        }
        for fix in _invariant_fixes(document, selection):
            fixes.setdefault(fix)
        return [_action(document, fix, diagnostic) for fix, diagnostic in fixes.items()]


def _touch(one: Span, other: Span) -> bool:
    return one.start <= other.end and other.start <= one.end


def _invariant_fixes(document: Document, selection: Span) -> Iterator[Fix]:
    if not (document.current and document.findings):
        return
    inferred = {
        loop.span: loop.invariant
        for loop in document.loops
        if loop.invariant and _touch(loop.span, selection)
    }
    for node in walk(document.findings.program.body) if inferred else ():
        if not (isinstance(node, While) and (invariant := inferred.get(node.head))):
            continue
        if invariant not in (show(clause.condition) for clause in node.invariants):
            end = node.invariants[-1].span.end if node.invariants else node.head.end
            edit = Edit(Span(end, end), f" invariant {invariant}")
            yield Fix(f"Insert the inferred invariant `{invariant}`", (edit,))


def _action(document: Document, fix: Fix, diagnostic: Diagnostic | None) -> types.CodeAction:
    edits = [types.TextEdit(document.positions.range(edit.span), edit.text) for edit in fix.edits]
    return types.CodeAction(
        title=fix.title,
        kind=_QUICK_FIX,
        diagnostics=[to_protocol(document, diagnostic)] if diagnostic else None,
        edit=types.WorkspaceEdit(changes={document.uri: edits}),
    )
