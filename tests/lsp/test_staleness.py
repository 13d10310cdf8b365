"""A result for an old version never shows as current."""

from harness.programs import COUNTDOWN, HANGING, OVERSHOOT, QUEUE, with_fault


def test_an_edit_makes_every_view_stale_at_once(editor):
    buffer = editor.checked(QUEUE)
    buffer.replace("0.4", "0.6")
    status = buffer.status()
    assert (status["state"], status["version"], status["hasCertificate"]) == ("stale", 2, False)
    assert [each["mark"] for each in status["properties"] + status["loops"]] == ["stale", "stale"]
    assert buffer.lenses()[0]["command"]["title"] == "stale (was verified)"
    assert buffer.hover("while").startswith("**Stale:**")
    assert "is verified" not in buffer.hover("while")
    assert buffer.hints() == []
    assert buffer.fixes("while") == {}
    assert buffer.request("surely/proof")["state"] == "stale"


def test_an_edit_withdraws_a_refutation_and_undoing_it_brings_it_back(editor):
    buffer = editor.checked(OVERSHOOT)
    buffer.replace("x + 3", "x + 1")
    assert buffer.codes() == []
    buffer.replace("x + 1", "x + 3")
    assert buffer.codes() == ["refuted"]
    assert buffer.status()["state"] == "done"


def test_stale_marks_follow_the_text(editor):
    buffer = editor.checked(COUNTDOWN)
    buffer.replace("int n", "# One.\n# Two.\nint n")
    buffer.replace("spec ends: F terminated;\n", "")
    buffer.replace("while", "  while")
    status = buffer.status()
    marked = [buffer.text_in(each["range"]) for each in status["properties"] + status["loops"]]
    assert marked == ["spec natural: G n >= 0", "while n > 0"]
    assert "`natural` was verified" in buffer.hover("spec natural")


def test_a_run_that_ends_after_an_edit_is_not_shown(editor, tmp_path):
    gate = tmp_path / "gate"
    buffer = editor.open(with_fault(f"wait_for {gate}"))
    buffer.first_verdict()
    buffer.replace("n - ", "n + ")
    editor.catch_up()
    gate.touch()
    editor.checked(QUEUE)
    since = [status for status in buffer.history() if status["version"] == buffer.version]
    assert {status["state"] for status in since} == {"stale"}
    assert buffer.history()[-1] in since


def test_old_verdicts_do_not_show_during_the_next_run(editor):
    buffer = editor.checked(COUNTDOWN)
    buffer.set_text(HANGING.replace("n = 3", "n = 4"))
    buffer.save()
    assert buffer.first_verdict() == ["running", "verified"]
    first = next(s for s in buffer.history() if (s["version"], s["state"]) == (2, "running"))
    assert [each["mark"] for each in first["properties"]] == ["running", "running"]


def test_a_mistake_leaves_the_results_stale(editor):
    buffer = editor.checked(QUEUE)
    buffer.replace("od", "")
    buffer.save()
    assert buffer.verdicts() == {"drains": "stale"}
    assert buffer.status()["state"] == "invalid"


def test_a_reopened_document_remembers_nothing(editor):
    first = editor.checked(QUEUE)
    first.close()
    editor.configure(trigger="manual")
    status = editor.open(QUEUE, first.uri).status()
    assert (status["state"], status["properties"]) == ("idle", [])
