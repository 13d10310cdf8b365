"""Programs that differ from a generated one in a single place."""

from contextlib import suppress
from copy import deepcopy

from trust.finite.interpreter import TooLarge
from trust.finite.oracle import truths
from trust.finite.programs import STAR, If, Temporal, While
from trust.finite.terms import RELATIONS, BadProbability, Coin, Infix, Literal, parts

_OPERATORS = (RELATIONS, ("+", "-"), ("and", "or"), ("G", "F", "X"), ("U", "W", "R"))


def neighbours(program, rng, attempts):
    """Each with its truths."""
    for _ in range(attempts):
        copy = deepcopy(program)
        node = rng.choice(list(parts(copy, Literal | Infix | Temporal | Coin | If | While)))
        vars(node).update(_change(node, rng))
        if str(copy) != str(program):
            with suppress(TooLarge, BadProbability, ZeroDivisionError):
                yield copy, truths(copy)


def _change(node, rng):
    match node:
        case Literal(value) if type(value) is int:
            return {"value": abs(value + rng.choice([-1, 1]))}
        case Infix(symbol=symbol) | Temporal(symbol=symbol):
            return {"symbol": rng.choice(next((o for o in _OPERATORS if symbol in o), [symbol]))}
        case Coin():
            return {"chance": Literal(rng.randint(0, 1))}
        case If() | While():
            return {"test": STAR}
    return {}
