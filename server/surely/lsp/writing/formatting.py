"""Formats a file. The editor's indent settings are not used, so that `surely fmt` agrees."""

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from surely.lsp.positions import positions_of
from surely.syntax.diagnostics import Span
from surely.syntax.formatter import format_source


def register(server: LanguageServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        positions = positions_of(server, params.text_document.uri)
        formatted = format_source(positions.text)
        if formatted is None or formatted == positions.text:
            return []
        return [types.TextEdit(positions.range(Span(0, len(positions.text))), formatted)]
