"""Verdicts on generated finite-state programs, against the explicit-state oracle."""

import pytest

from trust.effort import scaled
from trust.finite.generator import instance
from trust.judging import Scorecard


def scorecard(seeds, **options):
    card = Scorecard()
    for seed in seeds:
        program, truths = instance(seed)
        card.judge(f"seed {seed}", str(program), truths, **options)
    return card


def test_verdicts_agree_with_the_oracle():
    scorecard(range(scaled(80, 5_000))).require(share_decided=0.8)


@pytest.mark.parametrize(
    ("first_seed", "option", "value"),
    [
        (10_000, "strategy", "str"),
        (20_000, "strategy", "worst"),
        (30_000, "strategy", "stab"),
        (40_000, "solver", "z3"),
    ],
)
def test_verdicts_agree_under_other_options(first_seed, option, value):
    seeds = range(first_seed, first_seed + scaled(8, 100))
    scorecard(seeds, **{option: value}).require(share_decided=0.4)
