from harness.programs import COUNTDOWN, OVERSHOOT

TWO_LOOPS = """\
int n = 3, x = 1;
spec ends: F terminated;
while n > 0 invariant n <= 3 do n := n - 1 od;
assert n == 0;
while x > 0 do x := x + 1 od
"""


def test_each_property_and_loop_has_a_mark(editor):
    buffer = editor.checked(TWO_LOOPS)
    status = buffer.status()
    assert (status["state"], status["version"], status["hasCertificate"]) == ("done", 1, True)
    assert status["seconds"] > 0
    assert {
        each["kind"]: (buffer.text_in(each["range"]), each["mark"]) for each in status["properties"]
    } == {
        "spec": ("spec ends: F terminated", "refuted"),
        "invariant": ("invariant n <= 3", "verified"),
        "assert": ("assert n == 0", "verified"),
    }
    assert {buffer.text_in(each["range"]): each["mark"] for each in status["loops"]} == {
        "while n > 0": "verified",
        "while x > 0": "refuted",
    }


def test_a_file_with_no_spec_is_asked_to_terminate(editor):
    [default] = editor.checked("int n; while n > 0 do n := n - 1 od").status()["properties"]
    assert (default["kind"], default["mark"]) == ("default", "verified")


def test_marks_and_diagnostics_never_disagree(editor):
    buffer = editor.checked(OVERSHOOT)
    for text in (COUNTDOWN, OVERSHOOT, OVERSHOOT + "od", OVERSHOOT):
        buffer.set_text(text)
        buffer.save()
        buffer.verdicts()
    published = buffer.history("textDocument/publishDiagnostics")
    for status, found in zip(buffer.history(), published, strict=True):
        assert status["version"] == found["version"]
        marked = [each["range"] for each in status["properties"] if each["mark"] == "refuted"]
        assert marked == [d["range"] for d in found["diagnostics"] if d["code"] == "refuted"]
