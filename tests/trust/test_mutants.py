"""The checker accepts no changed certificate that is invalid, for no changed program."""

import json
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from surely.pipeline import recheck
from trust.confirming import broken_rules
from trust.effort import scaled
from trust.finite.generator import instance
from trust.finite.neighbours import neighbours
from trust.judging import VERDICT_FOR, Scorecard
from trust.mutation import certificate_of, members, mutant, without_identities
from trust.twins import TWINS
from trust.walks import DRIFTS, walk

_MUTANTS_EACH = scaled(3, 10)
_SEEDS = range(50_000, 50_000 + scaled(12, 60))


def finite_programs():
    for seed in _SEEDS:
        program, truths = instance(seed)
        close = neighbours(program, Random(seed), attempts=12)
        yield [(str(each), its_truths) for each, its_truths in [(program, truths), *close]]


def walks():
    for original in map(walk, _SEEDS):
        first, *others = original.steps
        drifts = sorted(set(DRIFTS) - {first.drift})
        close = [replace(original, steps=(replace(first, drift=d), *others)) for d in drifts]
        yield [(str(each), each.truths) for each in [original, *close]]


def twins():
    for pair in [*TWINS.values()] * scaled(1, 3):
        yield from (pair, pair[::-1])


@pytest.fixture(scope="module", params=[finite_programs, walks, twins])
def families(request):
    """Each a program and some close to it, as texts and truths, and the first one's certificate."""
    return [(each, found) for each in request.param() if (found := certificate_of(each[0][0]))]


def is_accepted(certificate, text, truths):
    """Fails the test if it is accepted wrongly, in the opinion of the oracle or of cvc5."""
    written = json.dumps(certificate)
    outcome = recheck(text, written)
    for name, verdict in outcome.verdicts:
        assert verdict is VERDICT_FOR[truths[name]], f"{text}\n{written}"
    if outcome.valid:
        assert not broken_rules(text, written), f"{text}\n{written}"
    return outcome.valid


def test_changed_certificates(families):
    rng, tried, rejected = Random(0), Counter(), Counter()
    for (original, *_), certificate in families:
        for start in [certificate, without_identities(certificate)] * _MUTANTS_EACH:
            change, changed = mutant(start, rng)
            tried[change] += 1
            rejected[change] += not is_accepted(changed, *original)

    print(f"rejected {rejected.total()} of {tried.total()}")
    print({change: f"{rejected[change]} of {count}" for change, count in sorted(tried.items())})
    assert rejected.total() > tried.total() / 2


def test_changed_programs(families):
    outcomes = Counter(
        is_accepted(without_identities(certificate), *neighbour)
        for (_, *close), certificate in families
        for neighbour in close
    )

    print(f"rejected {outcomes[False]} of {outcomes.total()}")
    assert outcomes[False] > outcomes.total() / 5


def test_no_change_makes_a_certificate_fit_a_program_with_the_opposite_truth(families):
    rng, attempts = Random(0), 0
    for ((_, truths), *close), certificate in families:
        for text, other_truths in close:
            if any(other_truths[name] != truths[name] for name in certificate["properties"]):
                for _ in range(_MUTANTS_EACH):
                    forged = without_identities(certificate)
                    for _ in range(rng.randint(1, 3)):
                        _, forged = mutant(forged, rng)
                    assert not is_accepted(forged, text, other_truths)
                    attempts += 1

    print(f"rejected {attempts} of {attempts}")
    assert attempts > 0


def test_a_certificate_fits_any_program_that_its_mathematics_fits():
    walk_down = "var x; while x > 0 do x := x + uniform({}, 1) od"
    certificate = without_identities(certificate_of(walk_down.format(-2)))

    assert is_accepted(certificate, walk_down.format(-3), {"terminates": True})
    assert not is_accepted(certificate, walk_down.format(-0.9), {"terminates": False})


def test_twins_get_opposite_verdicts():
    card = Scorecard()
    for name, pair in TWINS.items():
        for text, truths in pair:
            card.judge(name, text, truths)

    card.require(share_decided=0.7)


def test_the_twins_need_every_rule():
    certificates = [certificate_of(text) for (text, _), _ in TWINS.values()]

    assert set(members(certificates, "rule")) == {"lazy", "variant", "steady", "exit"}
    for part in ("identities", "drops", "pace", "closed", "pins", "barrier", "picks", "spreads"):
        assert members(certificates, part), part
