"""How small a polynomial can be in a cube."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.polynomial import Monomial, Poly, Rational, approximate
from surely.search.arithmetic.equations import Equations
from surely.search.arithmetic.highs import INFINITY, Floats, Highs, Matrix
from surely.search.arithmetic.positivity import Generator, connected, generators
from surely.search.arithmetic.templates import Block, Template
from surely.search.budget import Budget

_NEGLIGIBLE = 1e-10
_CONES = 64


class Bound(NamedTuple):
    """A lower bound. A greater one says more."""

    value: Rational
    strict: bool


class _Cone:
    """Generators as a matrix, to be shared by every polynomial that is bounded over them.

    Column 0 is the constant. A last column holds its negative part.
    """

    def __init__(self, members: Sequence[Generator]) -> None:
        self.members = members
        self.rows: dict[Monomial, int] = {(): 0}
        entries = [(0, 0, 1.0), (0, len(members) + 1, -1.0)]
        self.signs: set[tuple[Monomial, bool]] = set()
        for column, member in enumerate(members, 1):
            for monomial, coefficient in member.poly.terms.items():
                value = approximate(coefficient)
                entries.append((self.rows.setdefault(monomial, len(self.rows)), column, value))
                self.signs.add((monomial, value > 0))
                if member.is_zero:
                    self.signs.add((monomial, value < 0))
        self.matrix = Matrix.of(entries)
        self.lower = np.array([0, *(-INFINITY if m.is_zero else 0 for m in members), 0])
        # Among equal bounds, prefer a strict one.
        self.costs = np.array([-1, *(-1e-6 * m.is_positive for m in members), 1])

    def may_reach(self, poly: Poly) -> bool:
        """Whether each term of the polynomial could come from some generator."""
        return all((monomial, c > 0) in self.signs for monomial, c in poly.terms.items())

    def right_side(self, poly: Poly) -> Floats:
        right = np.zeros(len(self.rows))
        for monomial, coefficient in poly.terms.items():
            right[self.rows[monomial]] = approximate(coefficient)
        return right


class Bounds:
    """Each bound is exact, in that some identity proves it. It may not be the best."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.highs = Highs(budget)
        self.loaded: _Cone | None = None
        self.known: dict[tuple[tuple[Constraint, ...], Poly, bool], Bound | None] = {}
        self.cone = lru_cache(maxsize=_CONES)(self._cone)

    def lower(self, poly: Poly, cube: Cube, thorough: bool = False) -> Bound | None:
        """None if none is found."""
        if poly.is_constant:
            return Bound(poly.offset, False)
        self.budget.spend(30)
        constraints = connected(cube.constraints, poly.variables)
        if poly.degree == 1 and all(c.form.degree == len(c.form.terms) == 1 for c in constraints):
            return by_intervals(poly, cube)
        key = (constraints, poly - poly.offset, thorough)
        if key not in self.known:
            own = (m for c in constraints for m in c.form.terms) if thorough else ()
            products = frozenset(m for m in (*poly.terms, *own) if len(m) > 1)
            self.known[key] = self._by_program(key[1], self.cone(constraints, products, thorough))
        bound = self.known[key]
        return bound and Bound(bound.value + poly.offset, bound.strict)

    def _cone(
        self, constraints: tuple[Constraint, ...], products: frozenset[Monomial], thorough: bool
    ) -> _Cone:
        cone = _Cone(generators(constraints, products, thorough))
        self.budget.spend(100 + 10 * len(cone.members) + 3 * len(cone.matrix.values))
        return cone

    def _by_program(self, poly: Poly, cone: _Cone) -> Bound | None:
        """Write the polynomial as generators plus the largest constant possible."""
        if not cone.may_reach(poly):
            return None
        right = cone.right_side(poly)
        if self.loaded is not cone or not self.highs.change_right_side(right):
            self.loaded = None
            self.highs.load(cone.matrix, right, cone.lower, np.full(len(cone.lower), INFINITY))
            self.loaded = cone
        point = self.highs.minimise(cone.costs)
        if point is None and not self.highs.is_infeasible:
            point = self.highs.minimise(np.round(cone.costs))
        if point is None:
            return None
        used = [m for c, m in enumerate(cone.members, 1) if abs(point[c]) > _NEGLIGIBLE]
        template = Template({0: Poly.constant(-1), **Template.known(poly).parts})
        solution = Equations([Block(template, used)], 1).solve_on(range(len(used) + 1))
        if solution is None:
            return None
        strict = any(used[column - 1].is_positive for column in solution if column)
        return Bound(solution.get(0, Rational(0)), strict)


def by_intervals(linear: Poly, cube: Cube) -> Bound | None:
    """From the variables' own bounds."""
    value, strict = linear.offset, False
    for monomial, coefficient in linear.terms.items():
        if monomial:
            known = cube.range_of(Poly.variable(monomial[0]))
            end = known.lower if coefficient > 0 else known.upper
            if end is None:
                return None
            value, strict = value + coefficient * end.bound, strict or end.is_strict
    return Bound(value, strict)
