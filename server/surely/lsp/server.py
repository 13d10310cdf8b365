"""Puts the language server together, and runs it on standard input and output."""

import os
import signal
import threading
from importlib.metadata import version
from typing import BinaryIO

from pygls.io_ import StdinAsyncReader, run_async
from pygls.lsp.server import LanguageServer

from surely.lsp import (
    code_actions,
    code_lenses,
    configuration,
    diagnostics,
    export,
    hover,
    inlay_hints,
    progress,
    proof_view,
    refresh,
    runs,
    simulation,
    status,
    synchronisation,
    writing,
)
from surely.lsp.session import Session
from surely.workers.pool import Pool

_FEATURES = (
    configuration,
    synchronisation,
    # Updates go out in this order, so a client has the diagnostics by the time it has the status.
    diagnostics,
    status,
    progress,
    refresh,
    hover,
    inlay_hints,
    code_lenses,
    code_actions,
    runs,
    proof_view,
    simulation,
    export,
)


class _Output:
    """The real standard output. Whatever else writes there is sent to standard error instead."""

    def __init__(self) -> None:
        self._stream: BinaryIO = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)

    def write(self, data: bytes) -> None:
        try:
            self._stream.write(data)
            self._stream.flush()
        except OSError:
            os._exit(1)  # The editor has gone. An orderly exit would wait for its next message.

    def close(self) -> None:
        self._stream.close()


async def serve(pool: Pool) -> None:
    """Returns when the editor closes the input; `exit` raises SystemExit."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    server = LanguageServer(
        "surely", version("almost-surely"), protocol_cls=synchronisation.Protocol
    )
    server.protocol.set_writer(_Output())
    session = Session(server, pool)
    for feature in _FEATURES:
        feature.register(session)
    writing.register(server)
    try:
        await run_async(
            stop_event=threading.Event(),
            reader=StdinAsyncReader(os.fdopen(0, "rb", closefd=False)),
            protocol=server.protocol,
            error_handler=server.report_server_error,
        )
    finally:
        session.shut_down()
