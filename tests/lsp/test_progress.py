from harness.programs import HANGING, QUEUE


def progress_of(editor, title):
    """Waits for the indicator with this title, and gives its token."""

    def token():
        reports = editor.params_of("$/progress")
        return next(
            (each["token"] for each in reports if each["value"].get("title") == title), None
        )

    return editor.wait(token)


def kinds(editor, token):
    reports = editor.params_of("$/progress")
    return [each["value"]["kind"] for each in reports if each["token"] == token]


def test_a_run_begins_and_ends_an_indicator(editor):
    editor.open(QUEUE, "file:///project/my%20queue.prob")
    token = progress_of(editor, "Verifying my queue.prob")
    editor.wait(lambda: "end" in kinds(editor, token))
    assert {"token": token} in editor.params_of("window/workDoneProgress/create")


def test_it_counts_properties_and_can_cancel_the_run(editor):
    buffer = editor.open(HANGING, "file:///project/slow.prob")
    token = progress_of(editor, "Verifying slow.prob")
    halfway = {"token": token, "value": {"kind": "report", "message": "1 of 2 settled"}}
    editor.wait(lambda: halfway in editor.params_of("$/progress"))
    editor.notify("window/workDoneProgress/cancel", {"token": token})
    editor.wait(lambda: "end" in kinds(editor, token))
    assert buffer.status()["state"] == "stale"
