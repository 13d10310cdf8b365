"""The order of work: cheap first, fair between properties, repeatable, and not done twice."""

import os
import subprocess
import sys

import pytest

from surely import Options, Verdict
from surely.pipeline import verify
from surely.search import budget

COLLATZ = """int n, k; require n >= 1;
spec hard: F n == 1; spec easy: G n >= 1; spec false_one: G n != 16;
while n != 1 do
  k := ndet();
  choose when n == 2*k then n := k when n == 2*k + 1 then n := 3*n + 1 end
od"""
QUEUE = """int q = 0; spec drains: G F q == 0; spec small: G q < 3;
while true do if prob(0.4) then q := q + 1 else q := max(0, q - 1) fi od"""
ODD = "int n, x; require n >= 0; x := 2*n; while x != 0 do x := x - 2 od"


class Enough(Exception):
    pass


def test_a_hard_property_does_not_hold_up_the_easy_ones():
    def watch(report):
        hard, easy, false_one = report.results
        if easy.settled and false_one.settled and hard.interim:
            assert (easy.verdict, false_one.verdict) == (Verdict.VERIFIED, Verdict.REFUTED)
            assert not hard.settled and hard.interim[0].code == "stuck"
            raise Enough

    with pytest.raises(Enough):
        verify(COLLATZ, Options(timeout=300), on_progress=watch)


def test_running_out_of_time_is_a_timeout_with_a_diagnostic():
    results = verify(QUEUE, Options(timeout=1e-9)).results
    assert {(r.verdict, r.settled, r.diagnostics[0].code) for r in results} == {
        (Verdict.TIMEOUT, True, "timeout")
    }


def test_the_certificate_does_not_depend_on_the_process():
    script = "import sys, surely; print(surely.verify(sys.stdin.read()).certificate, end='')"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    other = subprocess.run(
        [sys.executable, "-c", script], input=QUEUE, env=environment, capture_output=True, text=True
    )
    assert other.stdout == verify(QUEUE).certificate


@pytest.mark.parametrize("text", [QUEUE, ODD])
def test_new_comments_and_layout_cost_no_search(text, monkeypatch):
    before = verify(text, Options(timeout=300))
    moved = "# A remark.\n\n" + text.replace("; ", ";\n  ")
    monkeypatch.setattr(budget.Budget, "spend", lambda *_: pytest.fail("searched again"))
    after = verify(moved, previous=before)
    assert [r.verdict for r in after.results] == [r.verdict for r in before.results]
    assert after.certificate == before.certificate
    assert all(moved[loop.span.start :].startswith("while") for loop in after.loops)


@pytest.mark.parametrize(
    "old, new, verdicts",
    [
        ("0.4", "0.6", [Verdict.REFUTED, Verdict.REFUTED]),
        ("q < 3", "q > -3", [Verdict.VERIFIED, Verdict.VERIFIED]),
    ],
)
def test_a_change_of_meaning_is_searched_again(old, new, verdicts):
    after = verify(QUEUE.replace(old, new), previous=verify(QUEUE))
    assert [result.verdict for result in after.results] == verdicts
