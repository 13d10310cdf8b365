"""Verdicts on unbounded walks, against what their drift implies."""

import pytest

from trust.effort import scaled
from trust.judging import Scorecard
from trust.walks import walk


def scorecard(seeds, **options):
    card = Scorecard()
    for seed in seeds:
        card.judge(f"seed {seed}", str(walk(seed)), walk(seed).truths, **options)
    return card


def test_verdicts_follow_the_drift():
    scorecard(range(scaled(30, 400))).require(share_decided=0.5)


@pytest.mark.parametrize("options", [{"strategy": "stab"}, {"solver": "z3"}], ids=str)
def test_verdicts_follow_the_drift_under_other_options(options):
    scorecard(range(1_000, 1_000 + scaled(8, 50)), **options).require(share_decided=0.1)
