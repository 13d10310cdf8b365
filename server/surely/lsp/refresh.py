"""Tells the client when to ask for code lenses and inlay hints again."""

import asyncio
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from surely.lsp.capabilities import capability
from surely.lsp.session import Session

_REQUESTS = {
    "workspace.code_lens.refresh_support": types.WORKSPACE_CODE_LENS_REFRESH,
    "workspace.inlay_hint.refresh_support": types.WORKSPACE_INLAY_HINT_REFRESH,
}


def register(session: Session) -> None:
    for supported, method in _REQUESTS.items():
        session.in_background(_keep_fresh(session, supported, method))


async def _keep_fresh(session: Session, supported: str, method: str) -> None:
    """One request at a time, which stands for all updates since the one before."""
    updated = asyncio.Event()
    session.on_update.append(lambda _: updated.set())
    while await updated.wait() and capability(session.server, supported):
        updated.clear()
        with suppress(JsonRpcException):
            await session.server.protocol.send_request_async(method)
