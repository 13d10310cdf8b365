"""Shows each run in the editor's progress indicator, from which it can be cancelled."""

import asyncio
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit
from uuid import uuid4

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from surely.lsp.capabilities import capability
from surely.lsp.document import Document
from surely.lsp.session import Session


class _Indicator:
    """Lasts while a document is being verified, even if one run replaces another."""

    def __init__(self, session: Session, uri: str) -> None:
        self.token = str(uuid4())
        self._session, self._uri = session, uri
        self._reports: asyncio.Queue[types.WorkDoneProgressReport | None] = asyncio.Queue(1)
        session.in_background(self._show())

    def report(self, document: Document) -> None:
        if document.current and (total := len(document.results)):
            settled = sum(result.settled for result in document.results)
            message = f"{settled} of {total} settled"
            self._put(types.WorkDoneProgressReport(message=message))

    def end(self) -> None:
        self._put(None)

    def _put(self, report: types.WorkDoneProgressReport | None) -> None:
        if self._reports.full():
            self._reports.get_nowait()
        self._reports.put_nowait(report)

    async def _show(self) -> None:
        progress = self._session.server.work_done_progress
        try:
            await progress.create_async(self.token)
        except JsonRpcException:
            return
        name = PurePosixPath(unquote(urlsplit(self._uri).path)).name
        progress.begin(
            self.token, types.WorkDoneProgressBegin(title=f"Verifying {name}", cancellable=True)
        )
        while report := await self._reports.get():
            progress.report(self.token, report)
        progress.end(self.token, types.WorkDoneProgressEnd())


def register(session: Session) -> None:
    indicators: dict[str, _Indicator] = {}

    def update(document: Document) -> None:
        if not document.running:
            end(document.uri)
        elif document.uri in indicators:
            indicators[document.uri].report(document)
        elif capability(session.server, "window.work_done_progress"):
            indicators[document.uri] = _Indicator(session, document.uri)

    def end(uri: str) -> None:
        if indicator := indicators.pop(uri, None):
            indicator.end()

    @session.server.feature(types.WINDOW_WORK_DONE_PROGRESS_CANCEL)
    def cancelled(params: types.WorkDoneProgressCancelParams) -> None:
        for uri, indicator in list(indicators.items()):
            if indicator.token == params.token:
                session.cancel(uri)

    session.on_update.append(update)
    session.on_close.append(end)
