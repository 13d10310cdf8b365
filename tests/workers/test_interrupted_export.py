"""A limit on the size of files stops a write halfway."""

import sys

import psutil
import pytest

from harness.editor import Editor
from harness.processes import FAULTY_ENVIRONMENT
from harness.programs import QUEUE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="limits another process")

ROOM = 100
EARLIER = "the earlier certificate\n" * 10


def test_a_server_that_dies_in_mid_write_leaves_the_earlier_file_whole(tmp_path):
    target = tmp_path / "proof.json"
    target.write_text(EARLIER)
    with Editor(env=FAULTY_ENVIRONMENT) as editor:
        buffer = editor.checked(QUEUE)
        server = psutil.Process(editor.process.pid)
        server.rlimit(psutil.RLIMIT_CORE, (0, 0))
        server.rlimit(psutil.RLIMIT_FSIZE, (ROOM, ROOM))
        with pytest.raises(EOFError):
            buffer.request("surely/exportCertificate", target=target.as_uri())
    assert target.read_text() == EARLIER
    assert [each.stat().st_size for each in tmp_path.iterdir() if each != target] == [ROOM]
