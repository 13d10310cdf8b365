"""What the report says of a proof, of a counterexample, and of a proof that is stuck."""

import pytest

from surely import Options, Verdict, verify
from surely.syntax.diagnostics import Severity, apply_edits

QUEUE = """int q = 0;
spec {};
while true do
  if prob({}) then q := q + 1 else q := max(0, q - 1) fi
od"""


def only(text, **options):
    (result,) = verify(text, Options(timeout=300, **options)).results
    return result


def excerpt(text, span):
    return text[span.start : span.end]


def test_a_loop_head_shows_its_invariant_and_component():
    text = QUEUE.format("G F q == 0", 0.4)
    report = verify(text)
    (place,) = (each for each in report.results[0].graph.places if each.is_loop)
    ((component,),) = (block.components for block in place.blocks)
    assert (place.state, place.invariant) == ("waiting for `q == 0`", ("q >= 0",))
    assert (component.function, component.kind, component.ranks_here) == ("q", "strong", True)
    assert component.role == "falls by at least 1/5 on average"
    assert "q := q + 1" in [excerpt(text, span) for span in place.covers]
    assert [(loop.ranking, loop.invariant) for loop in report.loops] == [("q", "q >= 0")]


@pytest.mark.parametrize(
    "formula, states",
    [
        ("G q >= 0", {"checking that `q >= 0`"}),
        ("F G q >= 0", {"waiting for `q >= 0` to last"}),
        ("G (q > 5 -> F q == 0)", {"watching for `q > 5`", "waiting for `q == 0`"}),
    ],
)
def test_automaton_states_in_words(formula, states):
    places = only(QUEUE.format(formula, 0.4)).graph.places
    assert {place.state for place in places if place.is_loop} == states


def test_a_lexicographic_ranking_is_a_tuple():
    text = "int x, y; while x > 0 do if y > 0 then y := y - 1 else x, y := x - 1, ndet() fi od"
    assert [loop.ranking for loop in verify(text).loops] == ["(x, y)"]


def test_the_inferred_invariant_can_be_proved_as_a_clause():
    text = "int i = 0, n; spec F i == 3 or F terminated; while i < n{} do i := i + 1 od"
    (loop,) = verify(text.format("")).loops
    assert loop.invariant
    results = verify(text.format(f" invariant {loop.invariant}")).results
    assert [result.verdict for result in results] == [Verdict.VERIFIED] * 2


@pytest.mark.parametrize(
    "formula, arrival, kind",
    [
        ("G q <= 50", 0.01, "finite"),
        ("F terminated", 0.4, "trap"),
        ("G F q == 0", 0.6, "escape"),
        ("F G q <= 50", 0.4, "recurrent"),
    ],
)
def test_each_kind_of_counterexample_is_an_error_that_steps_through_its_run(formula, arrival, kind):
    result = only(QUEUE.format(formula, arrival))
    (error,) = result.diagnostics
    assert (result.counterexample.kind, error.severity) == (kind, Severity.ERROR)
    assert [note.span for note in error.notes] == [
        step.span for step in result.counterexample.steps
    ]


def test_a_long_run_is_told_briefly():
    steps = only(QUEUE.format("G q <= 50", 0.01)).counterexample.steps
    assert [(step.event, dict(step.values)["q"]) for step in steps] == [
        ("the run starts", "0"),
        ("`prob(0.01)` comes up true", "0"),
        ("`q := q + 1`", "1"),
        ("the last 2 steps repeat 50 more times", "51"),
        ("the run gets here", "51"),
    ]


def test_a_run_shows_inputs_draws_and_picks_but_no_idle_variable():
    text = """int a, b, idle; require a == 3;
    b := ndet(7, 7); idle := 5; if * then a := a*b + uniform_int(1, 2) fi; assert a != 23"""
    run = verify(text).results[1].counterexample
    events = " / ".join(step.event for step in run.steps)
    assert run.steps[0].values == (("a", "3"),) and run.steps[-1].values == (("a", "23"),)
    assert "picks 7" in events and "`then` branch" in events and "draws 2" in events
    assert "idle" not in events


def test_a_false_invariant_shows_the_state_that_breaks_it():
    text = "int x = 1; while x < 20 invariant x <= 10 do x := x + 1 od"
    (error,) = verify(text).results[1].diagnostics
    assert excerpt(text, error.span) == "invariant x <= 10" and "`x = 11`" in error.message


@pytest.mark.parametrize(
    "text, condition",
    [
        ("int x; while x > 0 do x := x + choice(1/2: 1, 1/2: -1) od", "Rank"),
        (
            "int n, x; require n >= 0; x := 2*n; while x != 0 do x := x - 2 od",
            "StabNeg|NonNeg|UnAffect",
        ),
    ],
)
def test_a_stuck_proof_names_the_condition_and_a_state(text, condition):
    (warning,) = only(text, strategy="stab", degree=1).diagnostics
    assert (warning.code, excerpt(text, warning.span)[:5]) == ("stuck", "while")
    assert any(f"fails {name}" in warning.message for name in condition.split("|"))
    assert "at `x = " in warning.message and "may be unreachable" in warning.message
    assert "not ranked" in warning.notes[-1].message


def test_a_stuck_proof_tells_what_was_ranked_and_links_to_its_spec():
    text = """int x, y; spec ends: F terminated;
    while x > 0 do if y > 0 then y := y + choice(1/2: 1, 1/2: -1) else x := x - 1 fi od"""
    result = only(text, strategy="worst", degree=1)
    (warning,) = result.diagnostics
    assert "ranked, by `x`" in warning.message
    assert warning.notes[0].span == result.span
    assert [excerpt(text, note.span)[:6] for note in warning.notes[1:]] == ["y := y"]
    assert any(arrow.unranked for arrow in result.graph.arrows)


def test_a_suggested_require_makes_the_proof_go_through():
    text = "var x, d;\nrequire d > 0;\nwhile x > 0 do x := x - d od"
    (warning,) = only(text, strategy="stab", degree=1).diagnostics
    (fix,) = warning.fixes
    assert fix.title == "Add `require d >= 1;`"
    assert only(apply_edits(text, fix.edits), strategy="stab", degree=1).verdict is Verdict.VERIFIED
