import pytest

from harness.connection import RequestError
from harness.programs import COUNTDOWN, QUEUE
from surely.pipeline import recheck


def export(buffer, target):
    buffer.request("surely/exportCertificate", target=target)


def test_the_file_is_a_valid_certificate(editor, tmp_path):
    target = tmp_path / "my proof é #1.json"
    export(editor.checked(COUNTDOWN), target.as_uri())
    outcome = recheck(COUNTDOWN, target.read_text(encoding="utf-8"))
    assert outcome.valid
    assert dict(outcome.verdicts) == {"ends": "verified", "natural": "verified"}


def test_stale_results_are_not_exported(editor, tmp_path):
    buffer = editor.checked(QUEUE)
    buffer.replace("0.4", "0.6")
    with pytest.raises(RequestError, match="no current results"):
        export(buffer, (tmp_path / "proof.json").as_uri())


def test_an_undecided_file_has_no_certificate(editor, tmp_path):
    editor.configure(timeout=1e-6)
    with pytest.raises(RequestError, match="no certificate"):
        export(editor.checked(QUEUE), (tmp_path / "proof.json").as_uri())


def test_a_bad_target_is_refused_with_the_reason(editor, tmp_path):
    program = tmp_path / "queue.prob"
    program.write_text(QUEUE)
    (tmp_path / "link.json").symlink_to(program)
    buffer = editor.checked(QUEUE, program.as_uri())
    for target, reason in [
        (program.as_uri(), "overwrite the program"),
        ((tmp_path / "link.json").as_uri(), "overwrite the program"),
        ((tmp_path / "missing" / "proof.json").as_uri(), "Cannot write"),
        (tmp_path.as_uri(), "Cannot write"),
        ("untitled:Untitled-1", "only be saved to a file"),
        (None, "only be saved to a file"),
    ]:
        with pytest.raises(RequestError, match=reason):
            export(buffer, target)
    assert program.read_text() == QUEUE
