"""No process outlives the server, even if a solver is deep in native code."""

import psutil
import pytest

from harness.editor import Editor
from harness.processes import FAULTY_ENVIRONMENT, eventually, has_ended
from harness.programs import HANGING

ENDINGS = {
    "exit": lambda editor: editor.quit(),
    "SIGKILL": lambda editor: editor.process.kill(),
    "closed pipe": lambda editor: editor.process.stdin.close(),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_workers_end_with_the_server(ending):
    with Editor({"timeout": 3600}, env=FAULTY_ENVIRONMENT) as editor:
        editor.open(HANGING).first_verdict()
        server = psutil.Process(editor.process.pid)
        family = [server, *server.children(recursive=True)]
        assert len(family) > 2
        ENDINGS[ending](editor)
        assert eventually(lambda: all(map(has_ended, family)))
