"""Expressions as piecewise polynomials, and conditions over them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce

from surely.model.constraint import FALSE, TRUE, At, Condition, all_of, any_of, compare
from surely.model.limits import MAX_CASES, MAX_PIECES, LimitExceeded
from surely.model.polynomial import Poly, rational
from surely.syntax import tree
from surely.syntax.constants import constant_value
from surely.syntax.walk import walk

Pieces = list[tuple[Condition, Poly]]
"""Disjoint cases that cover everything, each with the value there."""


def is_uncertain(node: tree.Node) -> bool:
    """Whether the node is a draw or a scheduler's value."""
    if isinstance(node, tree.Call):
        return node.function not in ("abs", "min", "max")
    return isinstance(node, tree.Choice | tree.MeanOnly)


@dataclass(frozen=True)
class Translator:
    source: tree.Program
    labels: Mapping[str, int]
    end: int
    temporaries: Mapping[int, str]
    """The temporary that holds each uncertain node's value, by the node's `id`."""

    def pieces(self, node: tree.Expression) -> Pieces:
        try:
            return self._pieces(node)
        except LimitExceeded as error:
            error.span = error.span or node.span
            raise

    def _pieces(self, node: tree.Expression) -> Pieces:
        constants = self.source.constants
        match node:
            case tree.Number(_, value):
                return [(TRUE, Poly.constant(rational(value)))]
            case tree.Name(_, name) if name in constants:
                return [(TRUE, Poly.constant(rational(constants[name])))]
            case tree.Name(_, name):
                return [(TRUE, Poly.variable(name))]
            case tree.Negate(_, operand):
                return [(case, -poly) for case, poly in self.pieces(operand)]
            case tree.Arithmetic(_, "/" | "^" as symbol, left, right):
                fixed = constant_value(right, constants)
                assert fixed is not None
                return [
                    (case, poly * rational(1 / fixed) if symbol == "/" else poly ** int(fixed))
                    for case, poly in self.pieces(left)
                ]
            case tree.Arithmetic(_, symbol, left, right):
                apply = {"+": operator.add, "-": operator.sub, "*": operator.mul}[symbol]
                return combine(self.pieces(left), self.pieces(right), apply)
            case tree.Call(_, "abs", (operand,)):
                inner = self.pieces(operand)
                return _limited([p for case, poly in inner for p in _pick(case, poly, -poly, 1)])
            case tree.Call(_, "min" | "max" as function, arguments):
                sign = 1 if function == "max" else -1
                return reduce(lambda a, b: _extreme(a, b, sign), map(self.pieces, arguments))
        return [(TRUE, Poly.variable(self.temporaries[id(node)]))]

    def condition(self, node: tree.Formula) -> Condition:
        """A formula without temporal operators."""
        match node:
            case tree.Truth(_, value):
                return TRUE if value else FALSE
            case tree.Compare(_, relation, left, right):
                differences = combine(self.pieces(left), self.pieces(right), operator.sub)
                return any_of(all_of([case, compare(poly, relation)]) for case, poly in differences)
            case tree.Not(_, operand):
                return self.condition(operand).negated()
            case tree.At(_, label):
                return At(self.labels[label.text])
            case tree.Terminated():
                return At(self.end)
        assert isinstance(node, tree.Connective)
        if node.operator == "<->":
            # Each one doubles the size of what it encloses.
            nested = sum(isinstance(n, tree.Connective) and n.operator == "<->" for n in walk(node))
            if 2**nested > MAX_CASES:
                raise LimitExceeded("cases of the guards at one place", MAX_CASES, node.span)
        parts = [self.condition(operand) for operand in node.operands]
        if node.operator in ("and", "or"):
            return all_of(parts) if node.operator == "and" else any_of(parts)
        first, second = parts
        forward = any_of([first.negated(), second])
        if node.operator == "->":
            return forward
        return all_of([forward, any_of([first, second.negated()])])


def combine(left: Pieces, right: Pieces, apply: Callable[[Poly, Poly], Poly]) -> Pieces:
    return [(case, apply(a, b)) for case, a, b in _pairs(left, right)]


def _pairs(left: Pieces, right: Pieces) -> list[tuple[Condition, Poly, Poly]]:
    if len(left) * len(right) > MAX_PIECES:
        raise LimitExceeded("cases of `abs`, `min` and `max` in one expression", MAX_PIECES)
    return [(all_of([first, second]), a, b) for first, a in left for second, b in right]


def _limited(pieces: Pieces) -> Pieces:
    return combine(pieces, [(TRUE, Poly({}))], operator.add)


def _extreme(left: Pieces, right: Pieces, sign: int) -> Pieces:
    return _limited([p for case, a, b in _pairs(left, right) for p in _pick(case, a, b, sign)])


def _pick(case: Condition, a: Poly, b: Poly, sign: int) -> Pieces:
    """The larger of two polynomials, or for a negative sign the smaller."""
    lead = (a - b) * sign
    if lead.is_constant:
        return [(case, a if lead.offset >= 0 else b)]
    wins = compare(lead, ">=")
    return [(all_of([case, wins]), a), (all_of([case, wins.negated()]), b)]
