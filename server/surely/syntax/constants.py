"""Exact values of constant expressions."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from surely.syntax.limits import MAX_DIGITS
from surely.syntax.tree import Arithmetic, Call, Expression, Name, Negate, Node, Number
from surely.syntax.walk import fold

_TOO_LARGE: int = 10**MAX_DIGITS


def constant_value(expression: Expression, constants: Mapping[str, Fraction]) -> Fraction | None:
    """None if it reads a variable, draws, is undefined, or is past the limit on digits."""
    try:
        return fold(expression, lambda node, operands: value_of(node, operands, constants))
    except OverflowError:
        return None


def value_of(
    node: Node, operands: Sequence[Fraction | None], constants: Mapping[str, Fraction]
) -> Fraction | None:
    """The value of a node, given its children's. Raises OverflowError past the limit on digits."""
    known = [operand for operand in operands if operand is not None]
    if len(known) < len(operands):
        return None
    match node, known:
        case Number(value=value), _:
            return value
        case Name(text=text), _:
            return constants.get(text)
        case Negate(), [operand]:
            return -operand
        case Arithmetic(operator=operator), [left, right]:
            return _apply(operator, left, right)
        case Call(function="abs"), [operand]:
            return abs(operand)
        case Call(function="min"), [_, *_]:
            return min(known)
        case Call(function="max"), [_, *_]:
            return max(known)
    return None


def literal_value(text: str) -> Fraction:
    """Raises OverflowError past the limit on digits."""
    _, _, exponent = text.lower().partition("e")
    if len(text) > 2 * MAX_DIGITS or abs(int(exponent or 0)) > 2 * MAX_DIGITS:
        raise OverflowError
    return bounded(Fraction(text))


def is_natural(value: Fraction) -> bool:
    return value.denominator == 1 and value >= 0


def _apply(operator: str, left: Fraction, right: Fraction) -> Fraction | None:
    match operator:
        case "+":
            return bounded(left + right)
        case "-":
            return bounded(left - right)
        case "*":
            return bounded(left * right)
        case "/" if right:
            return bounded(left / right)
        case "^" if is_natural(right):
            if (_size(left).bit_length() - 1) * right > _TOO_LARGE.bit_length():
                raise OverflowError
            return bounded(left**right.numerator)
    return None


def _size(value: Fraction) -> int:
    return max(abs(value.numerator), value.denominator)


def bounded(value: Fraction) -> Fraction:
    if _size(value) >= _TOO_LARGE:
        raise OverflowError
    return value
