"""Proofs that mean less than they seem to, and mistakes that only the model can see."""

import pytest

from surely import verify


@pytest.mark.parametrize(
    "text, expected",
    [
        ("int x; require x > 0 and x < 1; skip", [("unsatisfiable", "require x > 0 and x < 1")]),
        ("var x; require x*x < 0; skip", [("unsatisfiable", "require x*x < 0")]),
        ("int x = 1; require x == 2; skip", [("unsatisfiable", "require x == 2")]),
        ("var x = [0, 1]; require x == 1/2; skip", [("unsatisfiable", "require x == 1/2")]),
        ("var x; require x > 0 and x < 1; skip", []),
        ("int x; assume x > 0", [("may-block", "assume x > 0")]),
        ("int x; require x > 1; assume x > 0", []),
        ("int x; choose when x > 0 then skip end", [("may-block", "choose")]),
        ("int x; choose when x > 0 then skip when x < 1 then skip end", []),
        ("int x, n; x := ndet(0, n)", [("may-block", "x := ndet(0, n)")]),
        ("int x, n; require n >= 0; x := ndet(0, n)", []),
        ("int x, y; y := x; while x > 0 do x, y := x - 1, y - 1; assume y >= 0 od", []),
        (
            "int x = 0; while true do x := x + 1; assume x < 9 od",
            [("may-block", "assume x < 9"), ("all-blocked", "assume x < 9")],
        ),
        ("int x = 0; if x > 0 then x := 1; skip fi", [("unreachable", "x := 1; skip")]),
        (
            "int x = 0; goto l; if x > 0 then skip fi; l: skip",
            [("unreachable", "if x > 0 then skip fi")],
        ),
        ("int x = 0; spec G (x < 0 -> F x > 9); x := 1", [("vacuous", "x < 0")]),
        ("int x = 0; spec G (x < 1 -> F x > 0); x := 1", []),
        ("var p; if prob(p) then skip fi", [("probability", "if prob(p)")]),
        ("var p; require 0 <= p and p <= 1; if prob(p*p) then skip fi", []),
    ],
)
def test_remarks(text, expected):
    report = verify(text)
    found = [(each.code, text[each.span.start : each.span.end]) for each in report.diagnostics]
    assert found == expected
    assert report.bad_input == any(code in ("unsatisfiable", "probability") for code, _ in expected)


@pytest.mark.parametrize(
    "text, named",
    [
        ("var a, b, c, d, e, x; x := (a + b + c + d + e + 1)^30", "terms"),
        ("var x; x := " + " + ".join(f"abs(x - {n})" for n in range(12)), "`abs`"),
        ("var x; x := x" + " + bernoulli(1/2)" * 40, "paths"),
        ("var x; spec " + "X " * 30 + "x > 0; skip", "temporal operators"),
        ("var x; spec " + "X " * 17 + "x > 0; skip", "needs Spot"),
        ("var x; spec " + " U ".join(f"x > {n}" for n in range(12)) + "; skip", "`U`"),
    ],
)
def test_a_limit_is_named(text, named):
    report = verify(text)
    (error,) = report.diagnostics
    assert report.bad_input and error.code == "limit" and named in error.message


def test_a_probability_that_may_leave_its_range_after_the_proof_gets_a_warning():
    report = verify(
        "int n = 0; spec F n == 1; while true do n := n + 1; if prob(n/10^9) then skip fi od"
    )
    assert [(each.code, each.severity) for each in report.diagnostics] == [
        ("probability", "warning")
    ]
    assert [result.verdict for result in report.results] == ["verified"]
