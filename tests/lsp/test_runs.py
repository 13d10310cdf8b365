"""When runs start, how they report, and how they are cancelled."""

import pytest

from harness.connection import RequestError
from harness.programs import COUNTDOWN, HANGING, QUEUE, with_fault

BOTH_VERIFIED = {"ends": "verified", "natural": "verified"}


def test_open_edit_and_save(editor):
    buffer = editor.open(QUEUE)
    assert buffer.verdicts() == {"drains": "verified"}
    buffer.replace("0.4", "0.6")
    assert buffer.verdicts() == {"drains": "stale"}
    buffer.save()
    assert buffer.verdicts() == {"drains": "refuted"}
    buffer.replace("0.6", "0.3")
    buffer.save()
    assert buffer.verdicts() == {"drains": "verified"}


def test_each_property_is_reported_as_soon_as_it_is_settled(editor, tmp_path):
    gate = tmp_path / "gate"
    buffer = editor.open(with_fault(f"wait_for {gate}"))
    assert buffer.first_verdict() == ["running", "verified"]
    gate.touch()
    assert buffer.verdicts() == BOTH_VERIFIED


def test_the_server_answers_and_verifies_while_a_solver_is_busy(editor):
    busy = editor.open(HANGING)
    busy.first_verdict()
    hover = busy.hover("while")
    assert "is verified" in hover
    assert "is being verified" in hover
    assert editor.open(QUEUE).verdicts() == {"drains": "verified"}
    assert busy.status()["state"] == "running"


def test_a_new_save_cancels_the_old_run(editor):
    editor.configure(timeout=3600)
    buffer = editor.open(HANGING)
    buffer.first_verdict()
    buffer.set_text(COUNTDOWN.replace("G n >= 0", "G n >= 1"))
    buffer.save()
    assert buffer.verdicts() == {"ends": "verified", "natural": "refuted"}


def test_cancelling_keeps_what_was_settled_as_stale(editor):
    buffer = editor.open(HANGING)
    buffer.first_verdict()
    buffer.request("surely/cancel")
    status = buffer.status()
    assert status["state"] == "stale"
    assert {(each["mark"], each["verdict"]) for each in status["properties"]} == {
        ("stale", "verified"),
        ("stale", None),
    }


def test_a_save_with_only_new_comments_and_layout_does_not_search(editor):
    buffer = editor.checked(QUEUE)
    buffer.set_text("\n\n" + with_fault("forbid_search", QUEUE.replace(" do\n", " do ")))
    buffer.save()
    assert buffer.verdicts() == {"drains": "verified"}
    [hint] = buffer.hints()
    assert hint["position"]["line"] == buffer.position("while")["line"]

    buffer.request("surely/verify")  # This one is from scratch.
    assert buffer.verdicts() == {"drains": "unknown"}
    assert buffer.codes() == ["worker-failed"]


@pytest.mark.parametrize("name", ["verify", "cancel", "proof", "simulate", "exportCertificate"])
@pytest.mark.parametrize("params", [{"textDocument": {"uri": "file:///closed.prob"}}, {}, None])
def test_a_request_needs_an_open_document(editor, name, params):
    with pytest.raises(RequestError, match="not open"):
        editor.request(f"surely/{name}", params)
