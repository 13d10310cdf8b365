"""Real server processes. The tests share them, since each takes a while to start."""

import pytest

from harness.editor import Editor


@pytest.fixture(scope="session")
def shared_editor():
    with Editor() as editor:
        yield editor
        assert editor.quit() == 0


@pytest.fixture
def editor(shared_editor):
    """With the default settings and no open buffer."""
    shared_editor.configure()
    yield shared_editor
    shared_editor.reset()


@pytest.fixture
def manual_editor(editor):
    """Verifies nothing unless asked to."""
    editor.configure(trigger="manual")
    return editor
