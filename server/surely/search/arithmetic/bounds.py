"""How small a polynomial can be in a cube."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.polynomial import Poly, Rational
from surely.search.arithmetic.equations import Equations
from surely.search.arithmetic.highs import INFINITY, Highs
from surely.search.arithmetic.positivity import Generator, connected, generators
from surely.search.arithmetic.templates import Block, Template
from surely.search.budget import Budget

_NEGLIGIBLE = 1e-10


class Bound(NamedTuple):
    """A lower bound. A greater one says more."""

    value: Rational
    strict: bool


class Bounds:
    """Each bound is exact, in that some identity proves it. It may not be the best."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.highs = Highs(budget)
        self.known: dict[tuple[tuple[Constraint, ...], Poly, bool], Bound | None] = {}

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
            self.known[key] = self._by_program(
                key[1], generators(constraints, poly.terms, thorough)
            )
        bound = self.known[key]
        return bound and Bound(bound.value + poly.offset, bound.strict)

    def _by_program(self, poly: Poly, cone: Sequence[Generator]) -> Bound | None:
        """Write the polynomial as generators plus the largest constant possible."""
        self.budget.spend(10 * len(cone))
        if not _signs_match(poly, cone):
            return None
        template = Template({0: Poly.constant(-1), **Template.known(poly).parts})
        equations = Equations([Block(template, cone)], 1)
        lower = np.array([0, *(-INFINITY if g.is_zero else 0 for g in cone), 0])
        self.highs.load(*equations.in_floats(), lower, np.full(len(lower), INFINITY))
        # Among equal bounds, prefer a strict one.
        costs = np.array([-1, *(-1e-6 * g.is_positive for g in cone), 1])
        point = self.highs.minimise(costs) or self.highs.minimise(np.round(costs))
        if point is None:
            return None
        used = [c for c in range(1, len(cone) + 1) if abs(point[c]) > _NEGLIGIBLE]
        solution = equations.solve_on([0, *used])
        return None if solution is None else _bound_from(solution, cone)


def _bound_from(solution: Mapping[int, Rational], cone: Sequence[Generator]) -> Bound:
    strict = any(cone[column - 1].is_positive for column in solution if column)
    return Bound(solution.get(0, Rational(0)), strict)


def _signs_match(poly: Poly, cone: Sequence[Generator]) -> bool:
    """Whether each term of the polynomial could come from some generator."""
    return all(
        any(m in g.poly.terms and (g.is_zero or (g.poly.terms[m] > 0) == (c > 0)) for g in cone)
        for m, c in poly.terms.items()
    )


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
