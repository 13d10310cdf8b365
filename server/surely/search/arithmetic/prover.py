"""Discharges obligations the way the checker will, and notes which facts that takes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.polynomial import Poly
from surely.model.smt import Smt
from surely.proof.certificate import Identity
from surely.proof.obligations import Obligation
from surely.search.arithmetic.positivity import Generator, connected, generators
from surely.search.arithmetic.solvers import FastSolver
from surely.search.arithmetic.templates import Block, Column, Template, Unknowns
from surely.search.budget import Budget

_SMT_EFFORT = 60_000
_MARK = Poly.variable("")
"""A variable of its own, whose equation sums the weights of the positive generators."""


class Effort(IntEnum):
    GLANCE = 0
    """Each form on its own."""
    LINEAR = 1
    PRODUCTS = 2
    SMT = 3


@dataclass(frozen=True)
class Discharge:
    forms: frozenset[Poly]
    """The forms whose constraints it uses."""
    identity: Identity | None = None


class Prover:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.solver = FastSolver(budget)
        self.smt = Smt(_SMT_EFFORT)
        self.known: dict[tuple[tuple[Constraint, ...], Effort], Discharge | None] = {}

    def prove(
        self, obligation: Obligation, invariant: Iterable[Constraint], effort: Effort = Effort.SMT
    ) -> Discharge | None:
        self.budget.spend(60)
        cube = obligation.counterexamples(invariant)
        subjects = obligation.premise.ranges.keys()
        if obligation.goal and obligation.goal.form:
            subjects = {obligation.goal.form: None, **obligation.premise.ranges}.keys()
        return self.refute(cube, subjects or cube.ranges.keys(), effort)

    def refute(self, cube: Cube, subjects: Iterable[Poly], effort: Effort) -> Discharge | None:
        """Show that the cube is empty, by the constraints that bear on one of the subjects."""
        if cube.conflict is not None:
            return Discharge(frozenset([cube.conflict]))
        groups: list[tuple[Constraint, ...]] = []
        seen: set[str] = set()
        for form in subjects if effort else ():
            if not form.variables <= seen:
                group = connected(cube.constraints, form.variables)
                seen.update(*(constraint.form.variables for constraint in group))
                if any(c.form.degree > 1 or len(c.form.terms) > 1 for c in group):
                    groups.append(group)
        for level in range(Effort.LINEAR, effort + 1):
            for group in groups:
                key = (group, Effort(level))
                if key not in self.known:
                    self.known[key] = self._refute(group, Effort(level), cube.integers)
                if discharge := self.known[key]:
                    return discharge
        return None

    def _refute(
        self, group: tuple[Constraint, ...], effort: Effort, integers: frozenset[str]
    ) -> Discharge | None:
        is_linear = all(constraint.form.degree == 1 for constraint in group)
        if effort is Effort.LINEAR:
            return self._identity(generators(group, ()))
        if effort is Effort.PRODUCTS:
            if is_linear:
                return None
            monomials = [monomial for constraint in group for monomial in constraint.form.terms]
            return self._identity(generators(group, monomials)) or self._identity(
                generators(group, monomials, thorough=True)
            )
        self.budget.spend(3_000 if is_linear else 20_000)
        if self.smt.is_impossible(group, integers):
            return Discharge(frozenset(constraint.form for constraint in group))
        return None

    def _identity(self, cone: Sequence[Generator]) -> Discharge | None:
        """Weights that make the generators sum to 0, and that sum to 1 on the positive ones."""
        self.budget.spend(20 * len(cone))
        cone = _cancellable([Generator(()), *cone])
        if len(cone) < 2:
            return None
        marked = [Column(g.poly + _MARK if g.is_positive else g.poly, g.is_zero) for g in cone]
        solution = self.solver.solve([Block(Template.known(_MARK), marked)], Unknowns())
        if solution is None:
            return None
        terms = tuple(cone[column].term(weight) for column, weight in solution.items() if column)
        return Discharge(frozenset(f.form for term in terms for f in term.factors), terms)


def _cancellable(cone: list[Generator]) -> list[Generator]:
    """Without the generators that have a term which no other could cancel."""
    while True:
        signs: dict[tuple[object, bool], int] = {}
        for generator in cone:
            for monomial, coefficient in generator.poly.terms.items():
                for sign in (True, False) if generator.is_zero else (coefficient > 0,):
                    signs[monomial, sign] = signs.get((monomial, sign), 0) + 1

        kept = [
            g
            for g in cone
            if all(
                not m
                or (signs[m, True] + signs[m, False] > 2 if g.is_zero else (m, c < 0) in signs)
                for m, c in g.poly.terms.items()
            )
        ]
        if len(kept) == len(cone):
            return kept
        cone = kept
