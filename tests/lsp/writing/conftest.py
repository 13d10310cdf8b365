import pytest

CARET = "‸"


@pytest.fixture
def ask(manual_editor):
    """Opens a text, and gives its buffer and the answer to a request at the `‸` in it."""

    def ask(method, marked, uri=None, **params):
        buffer = manual_editor.open(marked, uri)
        position = buffer.position(CARET)
        buffer.replace(CARET, "")
        return buffer, buffer.request(f"textDocument/{method}", position=position, **params)

    return ask
