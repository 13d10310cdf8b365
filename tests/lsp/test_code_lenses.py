from harness.programs import COUNTDOWN, HANGING, OVERSHOOT, QUEUE, STUCK


def titles(buffer):
    return [lens["command"]["title"] for lens in buffer.lenses()]


def test_a_spec_has_its_verdict_and_two_commands(editor):
    buffer = editor.checked(QUEUE)
    verdict, show, again = buffer.lenses()
    assert buffer.text_in(verdict["range"]) == "spec drains: G F q == 0"
    assert verdict["command"]["title"].startswith("✓ verified in ")
    assert show["command"] == {
        "title": "Show proof",
        "command": "surely.showProof",
        "arguments": [buffer.uri, "drains"],
    }
    assert again["command"]["title"] == "Verify again"
    editor.wait(lambda: editor.params_of("workspace/codeLens/refresh"))


def test_the_view_is_named_for_what_it_will_show(editor):
    assert titles(editor.checked(OVERSHOOT))[1] == "Show counterexample"
    editor.configure(strategy="str", degree=1)
    assert titles(editor.checked(STUCK))[1] == "Show where it is stuck"


def test_without_a_spec_the_lens_names_the_property(editor):
    buffer = editor.checked("int n;\nwhile n > 0 do n := n - 1 od")
    assert titles(buffer)[0].startswith("terminates: ✓ verified")
    assert buffer.lenses()[0]["range"]["start"]["line"] == 1


def test_a_lens_starts_the_first_run(manual_editor):
    buffer = manual_editor.open(COUNTDOWN)
    assert titles(buffer) == ["Verify", "Verify"]
    command = buffer.lenses()[0]["command"]
    del command["title"]
    manual_editor.request("workspace/executeCommand", command)
    assert buffer.verdicts() == {"ends": "verified", "natural": "verified"}


def test_only_an_open_property_is_shown_as_running(editor):
    buffer = editor.open(HANGING)
    buffer.first_verdict()
    assert titles(buffer).count("verifying…") == 1
