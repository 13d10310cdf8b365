"""Polynomials that some constraints make non-negative, to be combined by a linear program.

Linear goals take the constraints themselves (Farkas). Others also take products of constraints
(Handelman), and squares and their products with constraints (Putinar).
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, combinations_with_replacement, islice, product
from math import comb

from surely.model.constraint import Constraint
from surely.model.polynomial import Monomial, Poly, Rational
from surely.proof.certificate import Term

_ONE = Poly.constant(1)
_MAX_PRODUCTS = 330
"""Of each kind and degree."""


@dataclass(frozen=True)
class Generator:
    factors: tuple[Constraint, ...]
    root: Poly = _ONE
    times: Monomial = ()
    """Only beside an equation."""

    @property
    def is_zero(self) -> bool:
        """Whether it is known to be 0, and so may be given a weight of either sign."""
        return bool(self.factors) and self.factors[0].relation == "=="

    @property
    def is_positive(self) -> bool:
        return self.root is _ONE and all(factor.is_strict for factor in self.factors)

    @cached_property
    def poly(self) -> Poly:
        result = _product(self.factors)
        if self.times:
            result *= Poly.monomial(self.times)
        return result if self.root is _ONE else result * self.root * self.root

    def term(self, weight: Rational) -> Term:
        return Term(Poly({self.times: weight}), self.root, self.factors)


@lru_cache(maxsize=20_000)
def _product(factors: tuple[Constraint, ...]) -> Poly:
    if len(factors) < 2:
        return factors[0].slack if factors else _ONE
    return _product(factors[:-1]) * factors[-1].slack


def connected(constraints: Iterable[Constraint], names: Iterable[str]) -> tuple[Constraint, ...]:
    """The constraints that bear on the variables, directly or through other constraints."""
    usable = [constraint for constraint in constraints if constraint.relation != "!="]
    links = [c.form.variables for c in usable if len(c.form.variables) > 1]
    reached = set(names)
    while more := [link for link in links if not reached.isdisjoint(link) and not link <= reached]:
        reached.update(*more)
    return tuple(c for c in usable if not reached.isdisjoint(c.form.variables))


def generators(
    constraints: Sequence[Constraint], monomials: Iterable[Monomial], thorough: bool = False
) -> list[Generator]:
    """What may add up to a polynomial with these monomials.

    `thorough` also multiplies out for the sake of the non-linear constraints, and a degree higher.
    """
    found = [Generator((constraint,)) for constraint in constraints]
    wanted = {monomial for monomial in monomials if len(monomial) > 1}
    if thorough:
        wanted.update(m for c in constraints for m in c.form.terms if len(m) > 1)
    if not wanted:
        return found
    names = sorted({name for monomial in wanted for name in monomial})
    degree = max(map(len, wanted))
    nearby = [c for c in constraints if not c.form.variables.isdisjoint(names)]
    linear = [c for c in nearby if c.form.degree == 1 and c.relation != "=="]
    linear.sort(key=lambda c: (len(c.form.variables.difference(names)), len(c.form.variables) > 2))
    products = dict.fromkeys(
        [*_handelman(linear, degree), *_bound_products(linear, sorted(wanted))]
    )
    found += map(Generator, products)
    found += _squares(linear, sorted(wanted), names)
    for constraint in nearby:
        room = max(degree - constraint.form.degree, int(thorough))
        if constraint.relation == "==":
            found += (Generator((constraint,), times=m) for m in _monomials(names, room))
        elif constraint.form.degree > 1 and room:
            found += (Generator((constraint, other)) for other in linear[:24])
    return found


def _handelman(linear: list[Constraint], degree: int) -> Iterator[tuple[Constraint, ...]]:
    for size in range(2, min(degree, 3) + 1):
        count = len(linear)
        while comb(count + size - 1, size) > _MAX_PRODUCTS:
            count -= 1
        yield from combinations_with_replacement(linear[:count], size)


def _bound_products(
    linear: list[Constraint], wanted: list[Monomial]
) -> Iterator[tuple[Constraint, ...]]:
    """For each monomial, the products of its variables' own bounds, whatever the degree."""
    bounds: dict[str, list[int]] = {}
    for position, constraint in enumerate(linear):
        if len(constraint.form.variables) == 1:
            bounds.setdefault(min(constraint.form.variables), []).append(position)
    for monomial in wanted:
        powers = [
            combinations_with_replacement(bounds.get(name, []), monomial.count(name))
            for name in dict.fromkeys(monomial)
        ]
        for choice in islice(product(*powers), 32):
            yield tuple(linear[position] for position in sorted(sum(choice, ())))


def _squares(linear: list[Constraint], wanted: list[Monomial], names: list[str]) -> list[Generator]:
    halves = {m: tuple(n for n in dict.fromkeys(m) for _ in range(m.count(n) // 2)) for m in wanted}
    roots = sorted({half[:size] for half in halves.values() for size in range(1, len(half) + 1)})
    roots += [
        (n,) for n in names if (n,) not in roots and any(n in half for half in halves.values())
    ]
    basis = [Poly.monomial(root) for root in roots]
    sums = [a + b * sign for a, b in combinations([*basis, _ONE], 2) for sign in (1, -1)]
    # Completing a square needs other shifts than 1.
    shifts = [a + Rational(s, 2) for a in basis if a.degree == 1 for s in (1, -1, 6, -6, 20, -20)]
    squares = [Generator((), root) for root in (basis + sums + shifts)[:_MAX_PRODUCTS]]
    if any(len(m) > 2 for m in wanted):
        scaled = (Generator((c,), root) for root in basis + sums for c in linear)
        squares += islice(scaled, _MAX_PRODUCTS)
    return squares


def _monomials(names: list[str], degree: int) -> Iterator[Monomial]:
    every = (m for size in range(1, degree + 1) for m in combinations_with_replacement(names, size))
    return islice(every, _MAX_PRODUCTS // 3)
