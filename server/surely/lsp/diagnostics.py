"""Publishes a document's diagnostics."""

from lsprotocol import types

from surely.lsp.document import Document
from surely.lsp.session import Session
from surely.syntax.diagnostics import Diagnostic, Severity

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.INFORMATION: types.DiagnosticSeverity.Information,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}


def register(session: Session) -> None:
    publish = session.server.text_document_publish_diagnostics

    def update(document: Document) -> None:
        found = [to_protocol(document, each) for each in document.diagnostics]
        publish(types.PublishDiagnosticsParams(document.uri, found, document.version))

    session.on_update.append(update)
    session.on_close.append(lambda uri: publish(types.PublishDiagnosticsParams(uri, [])))


def to_protocol(document: Document, diagnostic: Diagnostic) -> types.Diagnostic:
    related = [
        types.DiagnosticRelatedInformation(
            types.Location(document.uri, document.positions.range(note.span)), note.message
        )
        for note in diagnostic.notes
    ]
    return types.Diagnostic(
        range=document.positions.range(diagnostic.span),
        message=diagnostic.message,
        severity=_SEVERITIES[diagnostic.severity],
        code=diagnostic.code,
        source="surely",
        tags=[types.DiagnosticTag.Unnecessary] if diagnostic.code == "unreachable" else None,
        related_information=related or None,
    )
