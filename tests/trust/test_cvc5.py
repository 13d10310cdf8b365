"""cvc5 confirms the exported obligations of every example."""

from collections import Counter
from pathlib import Path

import pytest

from surely import Options, verify
from trust.confirming import answers, broken_rules
from trust.judging import VERDICT_FOR

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.prob")), ids=lambda path: path.stem)
def test_the_obligations_of_an_example_hold(path):
    text = path.read_text()
    report = verify(text, Options(timeout=60))
    assert all(result.verdict in VERDICT_FOR.values() for result in report.results)

    found = Counter(answer for _, answer in answers(text, report.certificate))

    print(dict(found))
    checked = sum(r.evidence.by_identity + r.evidence.by_solver for r in report.results)
    assert found == Counter(unsat=checked)


def test_the_same_certificate_fails_for_a_queue_that_overflows():
    text = (EXAMPLES / "queue.prob").read_text()
    overflowing = text.replace("0.4", "0.6")

    assert broken_rules(overflowing, verify(text).certificate) == {"Rank"}
