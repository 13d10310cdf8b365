"""Renames a variable, constant, label or spec, unless that would change what the file means."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from surely.lsp.writing.document import Document, caret_of
from surely.syntax.diagnostics import Edit, Severity, apply_edits
from surely.syntax.names import Namespace, Occurrence
from surely.syntax.parser import parse
from surely.syntax.reading import read
from surely.syntax.tokens import NAME, NUMBER, scan
from surely.syntax.words import RESERVED


def refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed)


def renamable_at(document: Document, offset: int) -> Occurrence | None:
    if document.reading.drops_text or document.reading.draft is None:
        raise refusal("Fix the syntax errors first: they may hide uses of this name.")
    found = document.occurrence_at(offset)
    if found and found.namespace is Namespace.SPEC and document.reading.dialect == "t2":
        return None
    return found


def rename_edits(document: Document, offset: int, new_name: str) -> list[Edit]:
    if not (old := renamable_at(document, offset)):
        raise refusal("Only a variable, a constant, a label or a spec can be renamed.")
    is_location = old.namespace is Namespace.LABEL and document.reading.dialect == "t2"
    new = (old.namespace, _as_name(new_name, allow_number=is_location))
    if new != old.symbol and any(each.symbol == new for each in document.occurrences):
        raise refusal(f"There is already a {old.namespace} named '{new_name}'.")
    edits = [Edit(each.name.span, new_name) for each in document.namesakes_at(offset)]
    if _shape(apply_edits(document.text, edits), document) != _shape(document.text, document):
        raise refusal(f"'{new_name}' would be read as a keyword or an operator in this file.")
    return edits


def _as_name(text: str, allow_number: bool) -> str:
    match list(scan(text)):
        case [token] if (token.start, token.end) == (0, len(text)):
            if token.kind == NAME and token.text not in RESERVED:
                return token.text
            if token.kind == NUMBER and allow_number and text.isdigit():
                return text.lstrip("0") or "0"
    raise refusal(f"'{text}' cannot be a name.")


def _shape(text: str, document: Document) -> tuple[list[str], set[str]]:
    """How each token is read, and the kinds of error. A rename must keep both."""
    dialect = document.reading.dialect
    kinds = [NAME if each.kind == NUMBER else each.kind for each in read(text, dialect).tokens]
    errors = (each for each in parse(text, dialect).diagnostics if each.severity is Severity.ERROR)
    return kinds, {each.code for each in errors}


def register(server: LanguageServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def prepare(params: types.PrepareRenameParams) -> types.Range | None:
        document, offset = caret_of(server, params)
        found = renamable_at(document, offset)
        return document.positions.range(found.name.span) if found else None

    @server.feature(types.TEXT_DOCUMENT_RENAME)
    def rename(params: types.RenameParams) -> types.WorkspaceEdit:
        document, offset = caret_of(server, params)
        edits = [
            types.TextEdit(document.positions.range(edit.span), edit.text)
            for edit in rename_edits(document, offset, params.new_name.strip())
        ]
        return types.WorkspaceEdit(changes={params.text_document.uri: edits})
