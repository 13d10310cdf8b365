"""What the `surely/...` requests share: finding their document, and failing with a message."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from surely.lsp.document import Document
from surely.lsp.session import Session


def failure(message: str) -> JsonRpcException:
    return JsonRpcException(message, code=types.LSPErrorCodes.RequestFailed)


def document_of(session: Session, params: Any) -> Document:
    uri = getattr(getattr(params, "textDocument", None), "uri", None)
    if not isinstance(uri, str) or uri not in session.documents:
        raise failure("This file is not open in Surely.")
    return session.documents[uri]
