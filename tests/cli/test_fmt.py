import pytest

from harness.processes import run
from harness.programs import MISTAKES

UNTIDY = "# Größe\nint   n;\nn:=n+1\n"
TIDY = "# Größe\nint n;\nn := n + 1\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_break", ["\n", "\r\n"])
def test_a_file_keeps_its_encoding_and_line_breaks(surely, folder, encoding, line_break):
    untidy, tidy = (text.replace("\n", line_break).encode(encoding) for text in (UNTIDY, TIDY))
    (path := folder / "a.prob").write_bytes(untidy)
    assert surely("fmt", "--check", "a.prob") == (1, "would reformat a.prob\n", "")
    assert path.read_bytes() == untidy
    assert surely("fmt", "a.prob") == (0, "reformatted a.prob\n", "")
    assert path.read_bytes() == tidy
    assert surely("fmt", "--check", "a.prob") == (0, "", "")


def test_a_file_with_mistakes_is_left_alone_and_the_next_is_not(surely, folder):
    (folder / "a.prob").write_text(UNTIDY, encoding="utf-8")
    status, output, errors = surely("fmt", "mistakes.prob", "a.prob")
    assert (status, output) == (2, "reformatted a.prob\n")
    assert "has no `od`" in errors
    assert (folder / "mistakes.prob").read_text() == MISTAKES


def test_as_a_filter():
    done = run("fmt", "-", input=UNTIDY)
    assert (done.returncode, done.stdout) == (0, TIDY)
