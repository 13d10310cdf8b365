"""The `surely/status` notification, for gutter marks and a status bar."""

from typing import Any

from surely.lsp.document import Document
from surely.lsp.session import Session
from surely.report.data import Result

Json = dict[str, Any]


def register(session: Session) -> None:
    def update(document: Document) -> None:
        session.server.protocol.notify("surely/status", _status(document))

    session.on_update.append(update)


def heading(document: Document) -> Json:
    return {"uri": document.uri, "version": document.version, "state": document.state}


def property_status(document: Document, result: Result) -> Json:
    return {
        "name": result.name,
        "kind": result.kind,
        "range": document.range(result.span),
        "mark": document.mark(result),
        "verdict": document.last_verdict(result),
        "seconds": result.seconds if result.settled else None,
    }


def _status(document: Document) -> Json:
    finished = document.current if document.state == "done" else None
    return heading(document) | {
        "seconds": finished.seconds if finished else None,
        "hasCertificate": document.certificate is not None,
        "properties": [property_status(document, result) for result in document.results],
        "loops": [
            {"range": document.range(loop.span), "mark": document.mark(loop)}
            for loop in document.loops
        ],
    }
