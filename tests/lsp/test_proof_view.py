from harness.programs import OVERSHOOT, QUEUE, STUCK


def only_property(buffer):
    [found] = buffer.request("surely/proof")["properties"]
    return found


def test_a_proof_is_a_graph_with_its_certificate(editor):
    buffer = editor.checked(QUEUE)
    found = only_property(buffer)
    assert (found["name"], found["mark"], found["formula"]) == ("drains", "verified", "G F q == 0")
    assert found["evidence"]["byIdentity"] > 0
    assert (found["counterexample"], found["diagnostics"]) == (None, [])
    places, arrows = found["graph"]["places"], found["graph"]["arrows"]
    assert {buffer.text_in(place["range"]) for place in places if place["isLoop"]} == {"while true"}
    ends = {arrow[end] for arrow in arrows for end in ("source", "target")}
    assert ends - {"holds"} == {place["id"] for place in places}
    ranking = {
        component["number"]
        for place in places
        for block in place["blocks"]
        for component in block["components"]
        if component["ranksHere"]
    }
    assert ranking
    assert ranking == {arrow["component"] for arrow in arrows} - {None}


def test_a_stuck_proof_marks_what_is_unranked(editor):
    editor.configure(strategy="str", degree=1)
    buffer = editor.checked(STUCK)
    found = only_property(buffer)
    assert any(arrow["unranked"] for arrow in found["graph"]["arrows"])
    assert [each["message"] for each in found["diagnostics"]] == [
        each["message"] for each in buffer.diagnostics()
    ]


def test_a_counterexample_keeps_to_its_statements_after_an_edit(editor):
    buffer = editor.checked(OVERSHOOT)
    buffer.replace("int x", "\n\nint x")
    run = only_property(buffer)["counterexample"]
    assert run["kind"] == "finite"
    assert run["steps"][-1]["values"] == [{"name": "x", "value": "6"}]
    assert "x := x + 3" in [buffer.text_in(step["range"]) for step in run["steps"]]
