"""Whole programs. Line 1 of each gives its model-labelled truth, and the reason."""

from pathlib import Path

import pytest

import surely
from surely import Options, Verdict
from surely.pipeline import recheck

TESTS = Path(__file__).parent
LABELLED = sorted([*TESTS.glob("cases/*.prob"), *TESTS.glob("programs/*.prob")])
EXAMPLES = sorted(TESTS.parent.glob("examples/*.prob"))
OUT_OF_REACH = {"trap-vanishing-exit", "trap-variable-probability", "parity-countdown"}
PATIENT = Options(timeout=300)


def decided(path):
    """The verdicts, after the stored certificate has been seen to give the same ones."""
    text = path.read_text()
    report = surely.verify(text, PATIENT)
    verdicts = tuple((result.name, result.verdict) for result in report.results)
    if report.certificate:
        outcome = recheck(text, report.certificate)
        assert outcome.valid, outcome.problems
        assert outcome.verdicts == verdicts
    assert not any("checker turned down" in result.summary for result in report.results)
    return {verdict for _, verdict in verdicts}


@pytest.mark.parametrize("path", LABELLED, ids=lambda path: path.stem)
def test_a_program_gets_the_verdict_of_its_label(path):
    holds = path.read_text().startswith("# expect: holds")
    allowed = [{Verdict.VERIFIED if holds else Verdict.REFUTED}]
    allowed += [{Verdict.UNKNOWN}] if path.stem in OUT_OF_REACH else []
    assert decided(path) in allowed


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_is_verified(path):
    assert decided(path) == {Verdict.VERIFIED}
