"""Whatever a certificate file holds, `recheck` answers with a report."""

import json
from collections import Counter
from contextlib import suppress
from copy import deepcopy
from random import Random

import pytest

from surely import verify
from surely.pipeline import obligations_as_smtlib, recheck
from trust.effort import scaled
from trust.mutation import slots
from trust.twins import TWINS

NAMES = ["", "1", "x", "x*x", "x*", "*", "$1", "$1'", "$2'", "0", "0.0", "1.99", "99.0", "-1", "٣"]
JUNK = [
    *(None, True, False, 0, 1, -1, -2, 7, 10**9, 10**400, 0.5, float("nan"), float("inf")),
    *NAMES,
    *("1/0", "1/-2", "1e9", " 1", "9" * 5_000, "1/" + "7" * 5_000, "\ud800", "\0", "<", "!="),
    *("lazy", "variant", "steady", "exit", [], [[]], [None], {}, {"": {}}, {"1": "0"}),
    {"*".join("x" * 64): "1"},
    {"*".join("x" * 10_000): "1"},
]


def scrambled(certificate, rng):
    copy = deepcopy(certificate)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        places = list(slots(copy))
        owner, key = rng.choice(places)
        value = owner[key]
        alike = [each for each in JUNK + [o[k] for o, k in places] if type(each) is type(value)]
        match rng.choice(["junk", "alike", "alike", "alike", "delete", "copy"]), owner:
            case "junk", _:
                owner[key] = deepcopy(rng.choice(JUNK))
            case "alike", _:
                owner[key] = deepcopy(rng.choice(alike))
            case "delete", _:
                del owner[key]
            case "copy", dict():
                owner[rng.choice(NAMES)] = deepcopy(value)
            case "copy", list():
                owner.insert(key, deepcopy(value))
    return json.dumps(copy)


def torn(certificate, rng):
    text = json.dumps(certificate)
    start = rng.randrange(len(text))
    scrap = rng.choice(["", '"', "[", "}", ",", "-", "9", "\ufeff", "\\"])
    return text[:start] + scrap + text[start + rng.choice([0, 1, 10, len(text)]) :]


@pytest.mark.parametrize("name", TWINS)
def test_a_damaged_certificate_gets_a_report(name):
    (text, _), _ = TWINS[name]
    rng, outcomes = Random(name), Counter()
    report = verify(text)
    verdicts = {(result.name, result.verdict) for result in report.results}
    for _ in range(scaled(30, 500)):
        damaged = rng.choice([scrambled] * 5 + [torn])(json.loads(report.certificate), rng)

        outcome = recheck(text, damaged)

        assert outcome.valid == (not outcome.problems), damaged
        assert set(outcome.verdicts) <= verdicts, damaged
        assert all(len(problem.encode()) < 2_000 for problem in outcome.problems), damaged
        with suppress(ValueError):
            obligations_as_smtlib(text, damaged)
        outcomes[outcome.valid] += 1

    print(f"rejected {outcomes[False]} of {outcomes.total()}")
    assert outcomes[False] > outcomes[True]


@pytest.mark.parametrize(
    "certificate",
    ["", "null", "[]", "{}", "\0", "[" * 100_000, '{"a":' * 100_000, "1" * 100_000],
    ids=lambda text: repr(text[:6]),
)
def test_what_is_no_certificate_gets_a_report(certificate):
    outcome = recheck("skip", certificate)

    assert (outcome.valid, outcome.verdicts, len(outcome.problems)) == (False, (), 1)
