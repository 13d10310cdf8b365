"""Formats a file. The editor's indent settings are not used, so that `surely fmt` agrees."""

from os.path import commonprefix

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from surely.lsp.writing.document import document_of
from surely.syntax.diagnostics import Edit, Span
from surely.syntax.formatter import format_source


def formatting_edit(text: str) -> Edit | None:
    """One edit from the first change to the end. Editors narrow it further."""
    formatted = format_source(text)
    if formatted is None or formatted == text:
        return None
    same = len(commonprefix([text, formatted]).rstrip())
    return Edit(Span(same, len(text)), formatted[same:])


def register(server: LanguageServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        document = document_of(server, params.text_document.uri)
        edit = formatting_edit(document.text)
        return [types.TextEdit(document.positions.range(edit.span), edit.text)] if edit else []
