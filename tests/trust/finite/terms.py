"""Expressions and conditions of generated programs: their text, and their possible values.

Only which values have positive probability matters for an almost-sure property of a finite system,
so a term evaluates to a set. `scope` gives each variable, and each `Ndet` that has been picked.
"""

import operator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

term = dataclass(frozen=True, eq=False)

_INFIX = {
    "or": (1, operator.or_),
    "and": (2, operator.and_),
    "<": (4, operator.lt),
    "<=": (4, operator.le),
    ">": (4, operator.gt),
    ">=": (4, operator.ge),
    "==": (4, operator.eq),
    "!=": (4, operator.ne),
    "+": (5, operator.add),
    "-": (5, operator.sub),
    "*": (6, operator.mul),
    "/": (6, Fraction),
    "^": (7, operator.pow),
}
_FUNCTIONS = {"min": min, "max": max, "abs": abs}
RELATIONS = ("<", "<=", ">", ">=", "==", "!=")


class BadProbability(Exception):
    """A run reaches a probability outside [0, 1], so the program has no meaning."""


class Term:
    tightness = 9

    def within(self, tightness):
        """Parentheses only where they are needed, so that precedence is tested too."""
        return str(self) if self.tightness >= tightness else f"({self})"


@term
class Literal(Term):
    value: int | Fraction | bool

    @property
    def tightness(self):
        return 5 if self.value < 0 or self.value.denominator > 1 else 9

    def __str__(self):
        return str(self.value).lower()

    def values(self, scope):
        return {self.value}


@term
class Variable(Term):
    name: str

    def __str__(self):
        return self.name

    def values(self, scope):
        return {scope[self.name]}


@term
class Infix(Term):
    left: Term
    symbol: str
    right: Term

    @property
    def tightness(self):
        return _INFIX[self.symbol][0]

    def __str__(self):
        left, right = self.left.within(self.tightness), self.right.within(self.tightness + 1)
        return f"{left} {self.symbol} {right}"

    def values(self, scope):
        apply = _INFIX[self.symbol][1]
        return {apply(a, b) for a, b in product(self.left.values(scope), self.right.values(scope))}


@term
class Not(Term):
    operand: Term
    tightness = 3

    def __str__(self):
        return f"not {self.operand.within(3)}"

    def values(self, scope):
        return {not value for value in self.operand.values(scope)}


@term
class Call(Term):
    function: str
    arguments: tuple[Term, ...]

    def __str__(self):
        return f"{self.function}({', '.join(map(str, self.arguments))})"

    def values(self, scope):
        cases = product(*(argument.values(scope) for argument in self.arguments))
        return {_FUNCTIONS[self.function](*case) for case in cases}


@term
class Coin(Term):
    function: str
    """`prob` as a test, `bernoulli` as a number."""
    chance: Term

    def __str__(self):
        return f"{self.function}({self.chance})"

    def values(self, scope):
        chance = _probability(self.chance, scope)
        return {side for side, weight in ((1, chance), (0, 1 - chance)) if weight > 0}


@term
class Die(Term):
    low: int
    high: int

    def __str__(self):
        return f"uniform_int({self.low}, {self.high})"

    def values(self, scope):
        return set(range(self.low, self.high + 1))


@term
class Continuous(Term):
    """`uniform` or `normal`, for use where it is only compared with an integer."""

    function: str
    first: int
    second: int

    def __str__(self):
        return f"{self.function}({self.first}, {self.second})"

    def values(self, scope):
        """One value between each two integers stands for all of them."""
        floors = range(self.first, self.second) if self.function == "uniform" else (-999, 999)
        return {floor + Fraction(1, 2) for floor in floors}


@term
class Choice(Term):
    chances: tuple[Term, ...]
    options: tuple[Term, ...]

    def __str__(self):
        pairs = zip(self.chances, self.options, strict=True)
        return f"choice({', '.join(f'{chance}: {option}' for chance, option in pairs)})"

    def values(self, scope):
        chances = [_probability(chance, scope) for chance in self.chances]
        if sum(chances) != 1:
            raise BadProbability
        options = [option.values(scope) for option in self.options]
        return set().union(*(o for chance, o in zip(chances, options, strict=True) if chance > 0))


@term
class Ndet(Term):
    low: Term
    high: Term
    grain: int | Fraction = 1
    """A half stands for the reals, where it is only compared with an integer."""

    def __str__(self):
        return f"ndet({self.low}, {self.high})"

    def options(self, scope):
        (low,), (high,) = self.low.values(scope), self.high.values(scope)
        return [low + index * self.grain for index in range((high - low) // self.grain + 1)]

    def values(self, scope):
        return {scope[self]}


@term
class Place(Term):
    """`at(label)`, or without a label `terminated`."""

    label: str | None = None

    def __str__(self):
        return f"at({self.label})" if self.label else "terminated"

    def values(self, scope):
        return {scope["@"] == str(self)}


def _probability(chance, scope):
    (value,) = chance.values(scope)
    if not 0 <= value <= 1:
        raise BadProbability
    return value


def holds(condition, scope):
    (truth,) = condition.values(scope)
    return truth


def parts(tree, kind=object):
    """The nodes of a kind in any tree of dataclasses and tuples, outermost first."""
    if isinstance(tree, kind):
        yield tree
    for child in tree if isinstance(tree, tuple) else getattr(tree, "__dict__", {}).values():
        yield from parts(child, kind)
