"""The oracle on programs whose truth is plain, and the scorecard on truths that are wrong."""

from fractions import Fraction

import pytest

from trust.finite.generator import instance
from trust.finite.oracle import truths
from trust.finite.programs import STAR, Assign, Declaration, If, Program, Simple, Temporal, While
from trust.finite.terms import Coin, Infix, Literal, Ndet, Place, Variable
from trust.judging import Scorecard

X, ZERO, ONE = Variable("x"), Literal(0), Literal(1)
IS_SET = Infix(X, "==", ONE)
SET, CLEAR = Assign(("x",), (ONE,)), Assign(("x",), (ZERO,))
BLOCK = Simple("assume", Literal(False))
COIN = Coin("bernoulli", Literal(Fraction(1, 2)))
PICK = Ndet(ZERO, ONE)


def formula(operators, operand=IS_SET):
    return Temporal(operators[0], (formula(operators[1:], operand),)) if operators else operand


def forever(*body):
    return (While(Literal(True), body),)


@pytest.mark.parametrize(
    ("spec", "body", "truth"),
    [
        (formula("GF"), forever(Assign(("x",), (COIN,))), True),
        (formula("FG"), forever(Assign(("x",), (COIN,))), False),
        (formula("GF"), forever(If(STAR, (SET,), (CLEAR,))), False),
        (formula("GF"), forever(Assign(("x",), (Infix(COIN, "+", PICK),))), True),
        (
            formula("GF"),
            forever(Assign(("y",), (COIN,)), Assign(("x",), (Infix(Variable("y"), "*", PICK),))),
            False,
        ),
        (formula("X"), (SET,), True),
        (formula("X"), (Simple("skip"), SET), False),
        (formula("XXX", Place()), forever(Simple("break"), SET), True),
        (formula("FG"), (SET,), True),
        (formula("F"), (BLOCK,), True),
        (formula("XG"), (CLEAR, BLOCK), False),
        (formula("F", Infix(X, "<", X)), (BLOCK,), False),
    ],
)
def test_the_oracle_knows_the_semantics(spec, body, truth):
    declarations = (Declaration("int", "x", ZERO), Declaration("int", "y", ZERO))

    assert truths(Program(declarations, spec, body)) == {"spec1": truth}


def test_a_seed_always_gives_the_same_program():
    assert str(instance(7)[0]) == str(instance(7)[0]) != str(instance(9)[0])


@pytest.mark.parametrize(
    ("text", "claimed", "fault"),
    [
        ("skip", False, "wrongly verified"),
        ("while true do skip od", True, "wrongly refuted"),
        ("while", True, "the results are []"),
        (None, True, "Error"),
    ],
)
def test_the_scorecard_notices(text, claimed, fault):
    card = Scorecard()
    card.judge("trial", text, {"terminates": claimed})

    with pytest.raises(AssertionError, match=fault.replace("[", r"\[")):
        card.require(share_decided=0)
