"""Real server processes. The tests share one where they can, since each takes a while to start."""

import pytest

pytest.register_assert_rewrite("harness")

from harness.editor import Editor  # noqa: E402
from harness.processes import FAULTY_ENVIRONMENT  # noqa: E402


@pytest.fixture(scope="session")
def shared_editor():
    """Its workers obey the comments that `harness/faults` lists."""
    with Editor(env=FAULTY_ENVIRONMENT) as editor:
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
