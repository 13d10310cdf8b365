from harness.processes import eventually
from harness.programs import COLLATZ, HANGING, HOLLOW, MISTAKES, OVERSHOOT, QUEUE, STUCK, with_fault

ERROR, WARNING, HINT = 1, 2, 4
UNNECESSARY = 1


def related(buffer, diagnostic):
    notes = diagnostic["relatedInformation"]
    assert {note["location"]["uri"] for note in notes} == {buffer.uri}
    return [(buffer.text_in(note["location"]["range"]), note["message"]) for note in notes]


def test_a_verified_program_has_none(editor):
    assert editor.checked(QUEUE).diagnostics() == []


def test_several_mistakes_show_at_once_and_nothing_is_verified(editor):
    buffer = editor.open(MISTAKES)
    found = [(buffer.text_in(each["range"]), each["severity"]) for each in buffer.diagnostics()]
    assert found == [("while", ERROR), ("=", ERROR)]
    assert [status["state"] for status in buffer.history()] == ["invalid"]


def test_a_type_error_comes_and_goes_while_typing(editor):
    buffer = editor.checked(QUEUE)
    buffer.replace("q + 1", "q + 1/2")
    [diagnostic] = buffer.diagnostics()
    assert diagnostic["severity"] == ERROR
    assert "1/2" in buffer.text_in(diagnostic["range"])
    assert buffer.history("textDocument/publishDiagnostics")[-1]["version"] == buffer.version
    buffer.replace("1/2", "2")
    assert buffer.diagnostics() == []


def test_a_long_text_is_parsed_in_a_pause(manual_editor):
    buffer = manual_editor.open("# Padding.\n" * 1000 + QUEUE)
    buffer.replace("q := q", "q = q")
    buffer.status(lambda status: status["state"] == "invalid")
    assert [buffer.text_in(each["range"]) for each in buffer.diagnostics()] == ["="]


def test_a_refutation_is_an_error_that_steps_through_the_run(editor):
    buffer = editor.checked(OVERSHOOT)
    [diagnostic] = buffer.diagnostics()
    assert (diagnostic["severity"], diagnostic["code"]) == (ERROR, "refuted")
    assert buffer.text_in(diagnostic["range"]) == "spec small: G x < 5"
    places, messages = zip(*related(buffer, diagnostic), strict=True)
    assert "x := x + 3" in places
    assert "x = 0" in messages[0]
    assert "x = 6" in messages[-1]


def test_a_stuck_proof_is_a_warning_on_its_loop_linked_to_its_spec(editor):
    editor.configure(strategy="str", degree=1)
    buffer = editor.open(STUCK)
    assert buffer.verdicts() == {"ends": "unknown"}
    [diagnostic] = buffer.diagnostics()
    assert (diagnostic["severity"], diagnostic["code"]) == (WARNING, "stuck")
    assert buffer.text_in(diagnostic["range"]) == "while n > 0"
    assert related(buffer, diagnostic)[0][0] == "spec ends: F terminated"


def test_a_timeout_is_a_warning_on_its_spec(editor):
    editor.configure(timeout=1e-6)
    buffer = editor.open(QUEUE)
    assert buffer.verdicts() == {"drains": "timeout"}
    [diagnostic] = buffer.diagnostics()
    assert (diagnostic["severity"], diagnostic["code"]) == (WARNING, "timeout")
    assert buffer.text_in(diagnostic["range"]) == "spec drains: G F q == 0"


def test_a_property_that_is_still_open_has_no_timeout_yet(editor):
    buffer = editor.open(HANGING)
    buffer.first_verdict()
    assert buffer.diagnostics() == []


def test_a_long_search_tells_where_it_is_stuck_so_far(editor):
    editor.configure(timeout=3600)
    buffer = editor.open(with_fault("hang", COLLATZ))
    eventually(lambda: "stuck" in buffer.codes())
    [stuck] = (each for each in buffer.diagnostics() if each["code"] == "stuck")
    assert buffer.text_in(stuck["range"]) == "while n > 1"
    assert [each["mark"] for each in buffer.status()["properties"]] == ["running"]
    [viewed] = buffer.request("surely/proof")["properties"]
    assert [each["message"] for each in viewed["diagnostics"]] == [stuck["message"]]
    buffer.request("surely/cancel")
    assert buffer.codes() == []


def test_an_empty_proof_is_pointed_out_and_dead_code_is_greyed(editor):
    buffer = editor.checked(HOLLOW)
    found = {
        each["code"]: (buffer.text_in(each["range"]), each["severity"], each.get("tags"))
        for each in buffer.diagnostics()
    }
    assert found["vacuous"] == ("x > 10", WARNING, None)
    assert found["all-blocked"] == ("assume x < 2", WARNING, None)
    assert found["unreachable"] == ("x := 99", HINT, [UNNECESSARY])


def test_an_unsatisfiable_require_is_an_error_and_no_verdict(editor):
    buffer = editor.open("int x;\nrequire x > 0 and x < 0;\nskip")
    assert buffer.verdicts() == {}
    assert buffer.status()["state"] == "invalid"
    assert buffer.codes() == ["unsatisfiable"]


def test_closing_withdraws_them(editor):
    buffer = editor.checked(OVERSHOOT)
    buffer.close()
    assert buffer.diagnostics() == []
