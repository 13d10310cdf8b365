"""Guesses polynomial equalities from sample runs, by linear algebra."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from math import comb
from random import Random

from flint import fmpq_mat

from surely.model.constraint import Constraint, compare
from surely.model.polynomial import Monomial, Poly, Rational
from surely.model.product import Product
from surely.search.budget import Budget
from surely.search.runs.sampling import Sampler
from surely.search.runs.values import Values

_MAX_MONOMIALS = 60
_RUNS = 40
_STEPS = 120
_VISITS = 10
_MAX_COEFFICIENT_BITS = 16


def equalities(
    product: Product, focus: Sequence[str], degree: int, budget: Budget
) -> list[Constraint]:
    """Those that held at some loop head in every sample. They have yet to be proved."""
    found = []
    for head, states in _samples(product, budget).items():
        names = sorted(product.live[head].intersection(focus))
        for size in range(1, degree + 1):
            if comb(len(names) + size, size) > _MAX_MONOMIALS:
                break
            relations = list(_relations(names, size, states, budget))
            found += [compare(relation, "==") for _, relation in relations]
            # A variable that the others determine would only bring multiples of its equation.
            solved = {lead[0] for lead, _ in relations if len(lead) == 1}
            names = [name for name in names if name not in solved]
            if size > 1 and relations:
                break
    return list(dict.fromkeys(found))


def _samples(product: Product, budget: Budget) -> dict[int, list[Values]]:
    program = product.program
    sampler = Sampler(program, Random(0))
    states: dict[int, list[Values]] = {}
    for _ in range(_RUNS):
        visits: dict[int, list[Values]] = {}
        for location, values in sampler.modest_run(_STEPS + 4 * program.end):
            budget.spend(15)
            if location in program.loop_heads and len(visits.setdefault(location, [])) < _VISITS:
                visits[location].append(dict(values))
        for location, seen in visits.items():
            states.setdefault(location, []).extend(seen)
    return states


def _relations(
    names: Sequence[str], degree: int, states: Sequence[Values], budget: Budget
) -> Iterator[tuple[Monomial, Poly]]:
    """A basis of the polynomials that vanish on the states, each with its greatest monomial."""
    monomials = [m for n in range(degree + 1) for m in combinations_with_replacement(names, n)]
    distinct = list({repr([state[name] for name in names]): state for state in states}.values())
    if degree > 1 and len(distinct) < len(monomials):
        return
    rows = distinct[:: max(1, len(distinct) // (3 * len(monomials)))]
    budget.spend(6 * len(rows) * len(monomials))
    polys = list(map(Poly.monomial, monomials))
    reduced, rank = fmpq_mat([[poly.evaluate(state) for poly in polys] for state in rows]).rref()
    pivots = [next(c for c in range(len(monomials)) if reduced[row, c]) for row in range(rank)]
    for column, lead in enumerate(monomials):
        if column not in pivots:
            terms = {monomials[p]: -reduced[r, column] for r, p in enumerate(pivots)}
            relation = Poly({m: c for m, c in terms.items() if c} | {lead: Rational(1)})
            if all(c.height_bits() <= _MAX_COEFFICIENT_BITS for c in relation.terms.values()):
                yield lead, relation
