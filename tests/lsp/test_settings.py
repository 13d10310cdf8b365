import pytest

from harness.programs import QUEUE, STUCK


def test_manual_verifies_only_on_request(manual_editor):
    buffer = manual_editor.open(QUEUE)
    buffer.save()
    assert buffer.status()["state"] == "idle"
    buffer.request("surely/verify")
    assert buffer.verdicts() == {"drains": "verified"}


def test_type_verifies_without_a_save(editor):
    editor.configure(trigger="type")
    buffer = editor.checked(QUEUE)
    buffer.replace("0.4", "0.6")
    buffer.status(lambda status: status["state"] == "done")
    assert buffer.verdicts() == {"drains": "refuted"}


def test_new_options_verify_the_open_files_again(editor):
    buffer = editor.open(STUCK)
    assert buffer.verdicts() == {"ends": "verified"}
    editor.configure(strategy="str", degree=1)
    assert buffer.verdicts() == {"ends": "unknown"}
    editor.configure(trigger="manual")
    assert buffer.verdicts() == {"ends": "stale"}


@pytest.mark.parametrize(
    ("name", "value"),
    [("timeout", 0), ("timeout", "5"), ("degree", True), ("strategy", "best"), ("trigger", [])],
)
def test_a_bad_value_gets_one_warning_and_its_default(editor, name, value):
    editor.configure(**{name: value})
    editor.configure(**{name: value})
    assert editor.open(QUEUE).verdicts() == {"drains": "verified"}
    [warning] = editor.params_of("window/showMessage")
    assert warning["message"].startswith(f"surely.{name} must be ")
