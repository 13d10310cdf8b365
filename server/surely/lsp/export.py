"""The request that saves a document's certificate."""

import asyncio
from pathlib import Path
from typing import Any

from pygls.uris import to_fs_path

from surely.files import is_same_file, write_atomically
from surely.lsp.requests import document_of, failure
from surely.lsp.session import Session


def register(session: Session) -> None:
    @session.server.feature("surely/exportCertificate")
    async def export(params: Any) -> None:
        document = document_of(session, params)
        if document.state != "done":
            raise failure("There are no current results to export. Verify the file first.")
        if document.certificate is None:
            raise failure("There is no certificate: nothing was decided, or the run was cut short.")
        target = getattr(params, "target", None)
        if not (isinstance(target, str) and (path := to_fs_path(target))):
            raise failure("A certificate can only be saved to a file on the server's machine.")
        if is_same_file(path, to_fs_path(document.uri) or ""):
            raise failure("The certificate would overwrite the program. Choose another name.")
        try:
            await asyncio.to_thread(write_atomically, Path(path), document.certificate.encode())
        except OSError as error:
            raise failure(f"Cannot write {path}: {error.strerror}.") from error
