"""The built-in monitors accept the same words as Spot's automata."""

import importlib.util
import itertools
import random

import pytest

from surely.model import monitors, spot_translator
from surely.model.ltl import Marks, Operator, negate

pytestmark = pytest.mark.skipif(
    importlib.util.find_spec("spot") is None, reason="Spot has no wheel for this platform"
)


def op(symbol, *operands):
    return Operator(symbol, operands)


def patterns(p, q):
    return [
        p,
        op("F", p),
        op("G", p),
        op("G", op("F", p)),
        op("F", op("G", p)),
        op("U", p, q),
        op("G", op("->", p, op("F", q))),
        op("G", op("->", p, op("X", q))),
    ]


def combination(rng, depth):
    if not depth:
        return rng.choice(patterns(*rng.sample([0, 1, 2, negate(0), negate(1)], 2)))
    symbol = rng.choice(["and", "or", "->", "<->"])
    formula = op(symbol, combination(rng, depth - 1), combination(rng, rng.randrange(depth)))
    return negate(formula) if rng.random() < 0.3 else formula


def as_spot_automaton(machine):
    import spot

    letters = [dict(enumerate(bits)) for bits in itertools.product((False, True), repeat=3)]
    numbers, order, body = {machine.initial: 0}, [machine.initial], []
    for state in order:
        body.append(f"State: {numbers[state]}")
        for letter in letters:
            target, marks = machine.step(state, letter)
            if target not in numbers:
                numbers[target] = len(order)
                order.append(target)
            label = "&".join(f"{'' if truth else '!'}{atom}" for atom, truth in letter.items())
            body.append(f"[{label}] {numbers[target]} {{{' '.join(sets(marks, machine.pairs))}}}")
    streett = "&".join(f"(Fin({2 * n})|Inf({2 * n + 1}))" for n in range(machine.pairs))
    head = f'HOA: v1\nStart: 0\nAP: 3 "p0" "p1" "p2"\nAcceptance: {2 * machine.pairs} {streett}'
    return spot.automaton("\n".join([head, "--BODY--", *body, "--END--\n"]))


def sets(marks: Marks, pairs):
    fin = [2 * pair for pair in range(pairs) if marks.is_fin(pair)]
    return map(str, fin + [2 * pair + 1 for pair in range(pairs) if marks.is_inf(pair)])


def is_equivalent(machine, formula):
    import spot

    return spot.are_equivalent(as_spot_automaton(machine), spot_translator.spot_syntax(formula))


COMBINATIONS = [combination(random.Random(seed), 1 + seed % 2) for seed in range(120)]
BUILT_IN = [*patterns(0, 1), *(each for each in COMBINATIONS if monitors.translate(each))]
OTHERS = [
    op("X", op("X", 0)),
    op("W", 0, op("R", 1, 2)),
    op("G", op("->", 0, op("U", 1, op("G", 2)))),
    op("F", op("and", 0, op("X", op("G", op("or", 1, op("F", 2)))))),
]


@pytest.mark.parametrize("formula", BUILT_IN, ids=spot_translator.spot_syntax)
def test_monitors_accept_the_formula(formula):
    assert is_equivalent(monitors.translate(formula), formula)


@pytest.mark.parametrize("formula", OTHERS + BUILT_IN[:40], ids=spot_translator.spot_syntax)
def test_parity_becomes_streett_pairs_that_accept_the_formula(formula):
    assert is_equivalent(spot_translator.translate(formula), formula)


def test_the_comparison_can_fail():
    assert not is_equivalent(monitors.translate(op("G", op("F", 0))), op("F", op("G", 0)))


def test_most_combinations_need_no_spot():
    assert len(BUILT_IN) > 100
    assert not any(map(monitors.translate, OTHERS))
