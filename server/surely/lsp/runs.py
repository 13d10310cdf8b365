"""The requests that start and stop a run."""

from typing import Any

from surely.lsp.requests import document_of
from surely.lsp.session import Session


def register(session: Session) -> None:
    @session.server.feature("surely/verify")
    def verify(params: Any) -> None:
        session.verify_afresh(document_of(session, params).uri)

    @session.server.feature("surely/cancel")
    def cancel(params: Any) -> None:
        session.cancel(document_of(session, params).uri)
