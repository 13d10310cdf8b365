"""The open documents, and the runs that verify them."""

import asyncio
from collections.abc import Callable, Coroutine
from dataclasses import replace
from typing import Any

from pygls.exceptions import FeatureNotificationError
from pygls.lsp.server import LanguageServer

from surely.lsp.document import Document, Findings
from surely.lsp.positions import positions_in
from surely.lsp.settings import Settings
from surely.report.data import Report
from surely.syntax.parser import parse
from surely.workers import calls
from surely.workers.pool import Pool

QUICK_CHARACTERS = 2_000
"""A text up to this size is parsed at each keystroke; a longer one in a pause, on a thread."""
PARSE_PAUSE_SECONDS = 0.15
TYPING_PAUSE_SECONDS = 0.3


class Session:
    """A document has at most one task at a time. Whatever happens to it next cancels that task."""

    def __init__(self, server: LanguageServer, pool: Pool) -> None:
        self.server = server
        self.pool = pool
        self.settings = Settings()
        self.documents: dict[str, Document] = {}
        self.on_update: list[Callable[[Document], None]] = []
        self.on_close: list[Callable[[str], None]] = []
        self._work: dict[str, asyncio.Task[None]] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._parser = asyncio.Semaphore()

    def open(self, uri: str, version: int, text: str) -> None:
        self._stop(uri)
        document = Document(uri, version, positions_in(self.server, text), self.settings.options)
        self._start_unless_manual(document)

    def edit(self, uri: str, version: int, text: str) -> None:
        edited = replace(
            self._stopped(uri),
            version=version,
            positions=positions_in(self.server, text),
            parsed=None,
        )
        typing = self.settings.trigger == "type"
        self._start(edited, verify_after=TYPING_PAUSE_SECONDS if typing else None)

    def save(self, uri: str) -> None:
        if self.settings.trigger != "manual":
            self._start(self._stopped(uri), verify_after=0)

    def verify_afresh(self, uri: str) -> None:
        self._start(replace(self._stopped(uri), reusable=None), verify_after=0)

    def cancel(self, uri: str) -> None:
        self._start(self._stopped(uri), verify_after=None)

    def close(self, uri: str) -> None:
        self._stop(uri)
        if self.documents.pop(uri, None):
            for listener in self.on_close:
                listener(uri)

    def configure(self, settings: Settings) -> None:
        changed = settings.options != self.settings.options
        self.settings = settings
        for uri in list(self.documents) if changed else ():
            self._start_unless_manual(replace(self._stopped(uri), options=settings.options))

    def in_background(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        def finish(task: asyncio.Task[None]) -> None:
            self._tasks.discard(task)
            if not task.cancelled() and isinstance(error := task.exception(), Exception):
                self.server.report_server_error(error, FeatureNotificationError)

        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(finish)
        return task

    def shut_down(self) -> None:
        for task in self._tasks:
            task.cancel()

    def _stop(self, uri: str) -> None:
        if task := self._work.pop(uri, None):
            task.cancel()

    def _stopped(self, uri: str) -> Document:
        """Ends a document's task. Verdicts that its run had reached are kept, as stale ones."""
        self._stop(uri)
        document = self.documents[uri]
        if document.snapshot and any(result.settled for result in document.results):
            document = replace(document, earlier=document.snapshot)
        return replace(document, running=False, snapshot=None)

    def _start_unless_manual(self, document: Document) -> None:
        self._start(document, verify_after=None if self.settings.trigger == "manual" else 0)

    def _start(self, document: Document, verify_after: float | None) -> None:
        """Shows the document, parses it, and verifies it after a pause in seconds, if given."""
        if document.parsed is None and len(document.text) <= QUICK_CHARACTERS:
            document = replace(document, parsed=parse(document.text))
        running = verify_after == 0 and not document.has_mistakes
        self._update(replace(document, running=running))
        self._work[document.uri] = self.in_background(self._process(document.uri, verify_after))

    async def _process(self, uri: str, verify_after: float | None) -> None:
        if self.documents[uri].parsed is None:
            await asyncio.sleep(0 if verify_after == 0 else PARSE_PAUSE_SECONDS)
            await self._parse(uri)
        if verify_after is not None:
            await asyncio.sleep(verify_after)
            await self._verify(uri)

    async def _parse(self, uri: str) -> None:
        # A thread cannot be cancelled, so the next parse waits for it rather than piling up.
        await self._parser.acquire()
        parsing = asyncio.get_running_loop().run_in_executor(None, parse, self.documents[uri].text)
        parsing.add_done_callback(lambda _: self._parser.release())
        parsed = await asyncio.shield(parsing)
        document = replace(self.documents[uri], parsed=parsed)
        self._update(replace(document, running=document.running and not document.has_mistakes))

    async def _verify(self, uri: str) -> None:
        document = self.documents[uri]
        if not (document.parsed and (program := document.parsed.program)):
            return
        if not document.running:
            self._update(document := replace(document, running=True))

        def findings(report: Report, complete: bool) -> Findings:
            return Findings(document.text, program, document.options, report, complete)

        def show(snapshot: Report) -> None:
            # The task learns of its cancellation a moment after the document has moved on.
            if self._work.get(uri) is task:
                self._update(replace(document, snapshot=findings(snapshot, complete=False)))

        task = asyncio.current_task()
        report = await calls.verify(
            self.pool, document.text, document.options, previous=document.previous, on_progress=show
        )
        final = findings(report, complete=True)
        reusable = final if report.memo else document.reusable
        self._update(replace(document, running=False, earlier=final, reusable=reusable))

    def _update(self, document: Document) -> None:
        self.documents[document.uri] = document
        for listener in self.on_update:
            listener(document)
