"""Conjunctions of constraints, kept as one range of values per form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from surely.model.constraint import Condition, Constraint, evaluate
from surely.model.limits import MAX_CASES, LimitExceeded
from surely.model.polynomial import Poly, Rational


@dataclass(frozen=True)
class Range:
    """What is known of one form: two bounds and some excluded values."""

    lower: Constraint | None = None
    upper: Constraint | None = None
    holes: tuple[Constraint, ...] = ()

    @property
    def value(self) -> Rational | None:
        """The only value, if the bounds meet."""
        if self.lower and self.upper and self.lower.bound == self.upper.bound:
            return self.lower.bound
        return None

    def constraints(self) -> tuple[Constraint, ...]:
        if self.lower and self.value is not None:
            return (Constraint(self.lower.form, "==", self.value),)
        return tuple(filter(None, (self.lower, self.upper, *self.holes)))

    def narrowed(self, new: Constraint, integral: bool) -> Range | None:
        """This and `new` together; None if no value is left."""
        lower, upper, holes = self.lower, self.upper, self.holes
        if new.relation in (">", ">=", "=="):
            bound = _side(new, True, integral)
            if lower is None or not bound.admits(lower.bound):
                lower = bound
        if new.relation in ("<", "<=", "=="):
            bound = _side(new, False, integral)
            if upper is None or not bound.admits(upper.bound):
                upper = bound
        if new.relation == "!=" and new not in holes:
            holes = (*holes, new)
        if lower and upper and not (lower.admits(upper.bound) and upper.admits(lower.bound)):
            return None
        for hole in holes:
            others = tuple(other for other in holes if other is not hole)
            for end, strict in ((lower, True), (upper, False)):
                if end and end.bound == hole.bound:
                    inside = Constraint(hole.form, ">" if strict else "<", hole.bound)
                    return Range(lower, upper, others).narrowed(inside, integral)
        return Range(lower, upper, holes)


def _side(constraint: Constraint, lower: bool, integral: bool) -> Constraint:
    """One side of a constraint. Only an integer-valued form is rounded: reals get no epsilon."""
    bound, strict = constraint.bound, constraint.is_strict
    if integral and (strict or bound.q != 1):
        if lower:
            bound = Rational(bound.floor() + 1 if strict else bound.ceil())
        else:
            bound = Rational(bound.ceil() - 1 if strict else bound.floor())
    elif constraint.relation != "==":
        return constraint
    return Constraint(constraint.form, ">=" if lower else "<=", bound)


_ANYTHING = Range()


@dataclass(frozen=True)
class Cube:
    """Reasons about each form alone, which is exact but incomplete."""

    integers: frozenset[str]
    ranges: Mapping[Poly, Range]
    conflict: Poly | None = None
    """A form that has no value left, if the cube is seen to be empty."""

    @staticmethod
    def everything(integers: frozenset[str]) -> Cube:
        return Cube(integers, {})

    @property
    def is_empty(self) -> bool:
        return self.conflict is not None

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        if self.conflict is not None:
            return (Constraint(Poly({}), ">", Rational(0)),)
        return tuple(c for values in self.ranges.values() for c in values.constraints())

    def range_of(self, form: Poly) -> Range:
        return self.ranges.get(form, _ANYTHING)

    def assuming(self, constraints: Iterable[Constraint]) -> Cube:
        if self.is_empty:
            return self
        ranges = dict(self.ranges)
        for constraint in constraints:
            form = constraint.form
            if not form:
                if constraint.admits(Rational(0)):
                    continue
                return Cube(self.integers, {}, form)
            known = ranges.get(form, _ANYTHING)
            narrowed = known.narrowed(constraint, form.variables <= self.integers)
            if narrowed is None:
                return Cube(self.integers, {}, form)
            ranges[form] = narrowed
        return Cube(self.integers, ranges)

    def decide(self, constraint: Constraint) -> bool | None:
        form = constraint.form
        if not form:
            return constraint.admits(Rational(0))
        known, integral = self.range_of(form), form.variables <= self.integers
        if known.narrowed(constraint.negated(), integral) is None:
            return True
        return False if known.narrowed(constraint, integral) is None else None

    def split(self, constraint: Constraint) -> list[Cube]:
        cubes = (self.assuming([case]) for case in constraint.alternatives())
        return [cube for cube in cubes if not cube.is_empty]

    def cases(self, condition: Condition, location: int = -1) -> Iterator[Cube]:
        """Disjoint cubes that make up the part of this one where the condition holds."""
        pending, splits = [] if self.is_empty else [self], 0
        while pending:
            cube = pending.pop()
            truth = evaluate(condition, location, cube.decide)
            if truth is True:
                yield cube
            elif truth is not False:
                splits += 1
                if splits > 4 * MAX_CASES:
                    raise LimitExceeded("cases of the guards at one place", MAX_CASES)
                pending.extend(reversed(cube.split(truth)))

    def __hash__(self) -> int:
        return hash(frozenset(self.constraints))

    def __repr__(self) -> str:
        return " and ".join(map(repr, self.constraints)) or "true"
