"""Polynomial comparisons, and the conditions that are built from them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from surely.model.polynomial import Poly, Rational, approximate

Relation = Literal["<", "<=", ">", ">=", "==", "!="]

NEGATED: dict[Relation, Relation] = {
    "<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==",
}  # fmt: skip
_MIRRORED: dict[Relation, Relation] = {
    "<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!=",
}  # fmt: skip
_TESTS: dict[Relation, Callable[[Rational, Rational], bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip
RELATIONS = tuple(_TESTS)


@dataclass(frozen=True)
class Constraint:
    """`form relation bound`, with the form as in `Poly.normal_form`. `compare` makes one."""

    form: Poly
    relation: Relation
    bound: Rational

    @property
    def is_strict(self) -> bool:
        return self.relation in ("<", ">")

    @cached_property
    def slack(self) -> Poly:
        """The polynomial that this says is positive, non-negative, zero or not zero."""
        difference = self.form - self.bound
        return -difference if self.relation in ("<", "<=") else difference

    def negated(self) -> Constraint:
        return Constraint(self.form, NEGATED[self.relation], self.bound)

    def alternatives(self) -> tuple[Constraint, ...]:
        """Disjoint convex cases that cover everything and each decide this."""
        if self.relation in ("==", "!="):
            relations: tuple[Relation, ...] = ("==", "<", ">")
            return tuple(Constraint(self.form, relation, self.bound) for relation in relations)
        return self, self.negated()

    def substitute(self, values: Mapping[str, Poly]) -> Constraint:
        form = self.form.substitute(values)
        return self if form is self.form else compare(form, self.relation, self.bound)

    def admits(self, value: Rational) -> bool:
        """Whether this holds when its form has the given value."""
        return _TESTS[self.relation](value, self.bound)

    def holds(self, values: Mapping[str, Rational]) -> bool:
        return self.admits(self.form.evaluate(values))

    def __hash__(self) -> int:
        return hash((self.form, self.relation, approximate(self.bound)))

    def __repr__(self) -> str:
        left = Poly({m: c for m, c in self.form.terms.items() if c > 0})
        return f"{left} {self.relation} {left - self.form + self.bound}"


def compare(poly: Poly, relation: Relation, bound: Rational | int = 0) -> Constraint:
    scale, form = poly.normal_form
    relation = relation if scale > 0 else _MIRRORED[relation]
    return Constraint(form, relation, (bound - poly.offset) / scale)


@dataclass(frozen=True)
class At:
    """Control is at the location, or with `inside=False`, elsewhere."""

    location: int
    inside: bool = True

    def negated(self) -> At:
        return At(self.location, not self.inside)


@dataclass(frozen=True)
class Junction:
    """A conjunction or a disjunction."""

    conjunctive: bool
    parts: tuple[Condition, ...]

    def negated(self) -> Junction:
        return Junction(not self.conjunctive, tuple(part.negated() for part in self.parts))


Condition = Constraint | At | Junction

TRUE = Junction(True, ())
FALSE = Junction(False, ())


def all_of(parts: Iterable[Condition]) -> Condition:
    return _join(True, parts)


def any_of(parts: Iterable[Condition]) -> Condition:
    return _join(False, parts)


def _join(conjunctive: bool, parts: Iterable[Condition]) -> Condition:
    flat: list[Condition] = []
    for part in parts:
        alike = isinstance(part, Junction) and part.conjunctive == conjunctive
        flat.extend(part.parts if alike and isinstance(part, Junction) else [part])
    return flat[0] if len(flat) == 1 else Junction(conjunctive, tuple(flat))


def leaves(condition: Condition) -> Iterator[Constraint | At]:
    if isinstance(condition, Junction):
        for part in condition.parts:
            yield from leaves(part)
    else:
        yield condition


def constraints_in(condition: Condition) -> list[Constraint]:
    return [leaf for leaf in leaves(condition) if isinstance(leaf, Constraint)]


def variables_of(condition: Condition) -> frozenset[str]:
    return frozenset(name for c in constraints_in(condition) for name in c.form.variables)


def substitute(condition: Condition, values: Mapping[str, Poly]) -> Condition:
    if isinstance(condition, Junction):
        parts = tuple(substitute(part, values) for part in condition.parts)
        return Junction(condition.conjunctive, parts)
    return condition.substitute(values) if isinstance(condition, Constraint) else condition


def evaluate(
    condition: Condition, location: int, decide: Callable[[Constraint], bool | None]
) -> bool | Constraint:
    """The truth of a condition, or else the first undecided constraint that it depends on."""
    if isinstance(condition, Constraint):
        truth = decide(condition)
        return condition if truth is None else truth
    if isinstance(condition, At):
        return (condition.location == location) == condition.inside
    result: bool | Constraint = condition.conjunctive
    for part in condition.parts:
        value = evaluate(part, location, decide)
        if value is (not condition.conjunctive):
            return value
        if isinstance(result, bool):
            result = value
    return result


def holds_at(condition: Condition, location: int, values: Mapping[str, Rational]) -> bool:
    return evaluate(condition, location, lambda constraint: constraint.holds(values)) is True
