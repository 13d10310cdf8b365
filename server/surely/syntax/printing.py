"""Expressions and formulas as one line of the language, with no more parentheses than help."""

from enum import IntEnum, auto
from fractions import Fraction
from typing import NamedTuple

from surely.syntax import tree
from surely.syntax.walk import fold


class _Level(IntEnum):
    """The rungs of terms.lark."""

    EQUIVALENCE = auto()
    IMPLICATION = auto()
    DISJUNCTION = auto()
    CONJUNCTION = auto()
    UNTIL = auto()
    PREFIXED = auto()
    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    SIGNED = auto()
    POWER = auto()
    ATOM = auto()


_INFIX = {
    "<->": _Level.EQUIVALENCE,
    "->": _Level.IMPLICATION,
    "or": _Level.DISJUNCTION,
    "and": _Level.CONJUNCTION,
    **dict.fromkeys("URW", _Level.UNTIL),
    **dict.fromkeys("+-", _Level.SUM),
    **dict.fromkeys("*/", _Level.PRODUCT),
}


class _Shown(NamedTuple):
    text: str
    level: int = _Level.ATOM

    def at(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


def show(node: tree.Expression | tree.Test) -> str:
    return fold(node, _show).text


def _show(node: tree.Node, parts: list[_Shown]) -> _Shown:
    texts = [part.text for part in parts]
    match node:
        case tree.Number(value=value):
            return _number(value)
        case tree.Name(text=text):
            return _Shown(text)
        case tree.Negate():
            return _Shown(f"-{parts[0].at(_Level.POWER)}", _Level.SIGNED)
        case tree.Arithmetic(operator="^"):
            return _Shown(f"{parts[0].at(_Level.ATOM)}^{parts[1].at(_Level.POWER)}", _Level.POWER)
        case tree.Arithmetic(operator=operator):
            level = _INFIX[operator]
            between = f" {operator} " if level == _Level.SUM else operator
            return _Shown(parts[0].at(level) + between + parts[1].at(level + 1), level)
        case tree.Call(function=function):
            return _Shown(f"{function}({', '.join(texts)})")
        case tree.Choice():
            outcomes = map("{}: {}".format, texts[::2], texts[1::2])
            return _Shown(f"choice({', '.join(outcomes)})")
        case tree.MeanOnly(low=low, high=high):
            bounds = (texts[1] if low else "-infty", texts[-1] if high else "infty")
            return _Shown(f"[{texts[0]}, {', '.join(bounds)}]")
        case tree.Truth(value=truth):
            return _Shown("true" if truth else "false")
        case tree.Compare(operator=relation):
            return _Shown(f" {relation} ".join(texts), _Level.COMPARISON)
        case tree.Not():
            return _prefixed("not", parts[0])
        case tree.Temporal(operator=letter, operands=[_]):
            return _prefixed(letter, parts[0])
        case tree.Connective(operator=word) | tree.Temporal(operator=word):
            level = _INFIX[word]
            return _Shown(f" {word} ".join(part.at(level + 1) for part in parts), level)
        case tree.At():
            return _Shown(f"at({texts[0]})")
        case tree.Terminated():
            return _Shown("terminated")
        case tree.Prob():
            return _Shown(f"prob({texts[0]})")
        case tree.Star():
            return _Shown("*")
    raise TypeError(f"{type(node).__name__} is neither an expression nor a formula")


def _prefixed(operator: str, operand: _Shown) -> _Shown:
    # `X -y > 0` would read as a subtraction.
    level = _Level.ATOM if operand.text.startswith("-") else _Level.PREFIXED
    return _Shown(f"{operator} {operand.at(level)}", _Level.PREFIXED)


def _number(value: Fraction) -> _Shown:
    """A literal is a finite decimal, and is shown as one."""
    sign, level = ("-", _Level.SIGNED) if value < 0 else ("", _Level.ATOM)
    if value.denominator == 1:
        return _Shown(str(value), level)
    places = value.denominator.bit_length()
    whole, fraction = divmod(abs(value), 1)
    decimals = fraction * 10**places
    if decimals.denominator != 1:
        return _Shown(str(value), _Level.PRODUCT)
    return _Shown(f"{sign}{whole}.{decimals.numerator:0{places}}".rstrip("0"), level)
