"""Keeps the server's copy of each document in step with the editor's."""

from lsprotocol import types
from pygls.protocol import LanguageServerProtocol, lsp_method

from surely.lsp.positions import positions_in
from surely.lsp.session import Session


class Protocol(LanguageServerProtocol):
    """pygls would misplace every edit after a form feed, which it takes for a line break."""

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE](params)


def register(session: Session) -> None:
    server = session.server

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        document = params.text_document
        session.open(document.uri, document.version, document.text)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        if uri not in session.documents:
            return
        text = session.documents[uri].text
        for change in params.content_changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                span = positions_in(server, text).span(change.range)
                text = text[: span.start] + change.text + text[span.end :]
            else:
                text = change.text
        whole = types.TextDocumentContentChangeWholeDocument(text)
        server.workspace.update_text_document(params.text_document, whole)
        session.edit(uri, params.text_document.version, text)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        if params.text_document.uri in session.documents:
            session.save(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        session.close(params.text_document.uri)
