"""Sparse polynomials with exact rational coefficients.

The polynomial rings of FLINT and SymPy fix their variables up front and spend time on each of them
in every operation. Here a polynomial costs only the variables that it mentions.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from flint import fmpq as Rational

from surely.model.limits import MAX_TERMS, LimitExceeded

__all__ = ["Monomial", "Poly", "Rational", "approximate", "rational", "total"]

Monomial = tuple[str, ...]
"""Sorted variable names, repeated for powers: x^2*y is ("x", "x", "y")."""

_ZERO, _ONE = Rational(0), Rational(1)


def rational(value: Fraction | int) -> Rational:
    return Rational(value.numerator, value.denominator)


def approximate(value: Rational | int) -> float:
    try:
        return float(value)
    except OverflowError:
        return float("inf") if value > 0 else float("-inf")


class Poly:
    """Immutable. `terms` holds no zero coefficient."""

    def __init__(self, terms: Mapping[Monomial, Rational]) -> None:
        self.terms = terms

    @staticmethod
    def constant(value: Rational | int) -> Poly:
        return Poly({(): Rational(value)} if value else {})

    @staticmethod
    def variable(name: str) -> Poly:
        return Poly({(name,): _ONE})

    @staticmethod
    def monomial(monomial: Monomial) -> Poly:
        return Poly({monomial: _ONE})

    @cached_property
    def variables(self) -> frozenset[str]:
        return frozenset(name for monomial in self.terms for name in monomial)

    @cached_property
    def degree(self) -> int:
        return max(map(len, self.terms), default=0)

    @property
    def is_constant(self) -> bool:
        return not self.variables

    @property
    def offset(self) -> Rational:
        """The constant term."""
        return self.terms.get((), _ZERO)

    def is_integer_valued(self, integers: frozenset[str]) -> bool:
        return self.variables <= integers and all(c.q == 1 for c in self.terms.values())

    @cached_property
    def normal_form(self) -> tuple[Rational, Poly]:
        """`(scale, form)` such that this is `scale * form + offset`.

        The form has coprime integer coefficients, the first of them positive, so that all
        comparisons of one quantity with a number share it.
        """
        monomials = sorted((m for m in self.terms if m), key=_display_order)
        if not monomials:
            return _ONE, Poly({})
        scale = _ZERO
        for monomial in monomials:
            scale = scale.gcd(self.terms[monomial])
        if self.terms[monomials[0]] < 0:
            scale = -scale
        return scale, Poly({monomial: self.terms[monomial] / scale for monomial in monomials})

    def __add__(self, other: Poly | Rational | int) -> Poly:
        return total((self, other if isinstance(other, Poly) else Poly.constant(other)))

    def __sub__(self, other: Poly | Rational | int) -> Poly:
        return self + -other

    def __neg__(self) -> Poly:
        return Poly({monomial: -c for monomial, c in self.terms.items()})

    def __mul__(self, other: Poly | Rational | int) -> Poly:
        if not isinstance(other, Poly):
            return Poly({m: c * other for m, c in self.terms.items()} if other else {})
        if len(self.terms) * len(other.terms) > 50 * MAX_TERMS:
            raise LimitExceeded("terms in one polynomial", MAX_TERMS)
        terms: dict[Monomial, Rational] = {}
        for left, a in self.terms.items():
            for right, b in other.terms.items():
                monomial = tuple(sorted(left + right)) if left and right else left or right
                terms[monomial] = terms[monomial] + a * b if monomial in terms else a * b
        if len(terms) > MAX_TERMS:
            raise LimitExceeded("terms in one polynomial", MAX_TERMS)
        return Poly({monomial: c for monomial, c in terms.items() if c})

    def __pow__(self, exponent: int) -> Poly:
        if self.is_constant:
            return Poly.constant(self.offset**exponent)
        result = Poly.constant(1)
        for _ in range(exponent):
            result *= self
        return result

    def substitute(self, values: Mapping[str, Poly]) -> Poly:
        """Replace the variables simultaneously."""
        if not any(name in values for name in self.variables):
            return self
        parts = []
        for monomial, coefficient in self.terms.items():
            part = Poly({tuple(name for name in monomial if name not in values): coefficient})
            for name in monomial:
                if name in values:
                    part *= values[name]
            parts.append(part)
        return total(parts)

    def evaluate(self, values: Mapping[str, Rational]) -> Rational:
        result = _ZERO
        for monomial, term in self.terms.items():
            for name in monomial:
                term = term * values[name]
            result = result + term
        return result

    def coefficients(self, names: Collection[str]) -> dict[Monomial, Poly]:
        """This as a polynomial in `names`, whose coefficients hold the other variables."""
        groups: dict[Monomial, dict[Monomial, Rational]] = {}
        for monomial, coefficient in self.terms.items():
            inside = tuple(name for name in monomial if name in names)
            outside = tuple(name for name in monomial if name not in names)
            groups.setdefault(inside, {})[outside] = coefficient
        return {monomial: Poly(terms) for monomial, terms in groups.items()}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Poly) and self.terms == other.terms)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # Hashing a rational is a hundred times slower than rounding it.
        return hash(frozenset((m, approximate(c)) for m, c in self.terms.items()))

    def __reduce__(self) -> tuple[type[Poly], tuple[Mapping[Monomial, Rational]]]:
        # The cached hash is valid in this process only.
        return Poly, (self.terms,)

    def __repr__(self) -> str:
        """The polynomial in the language's syntax, starting with a positive term if it has one."""
        monomials = sorted(self.terms, key=_display_order)
        first = next((m for m in monomials if self.terms[m] > 0), None)
        text = ""
        for monomial in sorted(monomials, key=lambda m: m != first):
            coefficient = self.terms[monomial]
            if text:
                text += " + " if coefficient > 0 else " - "
            elif coefficient < 0:
                text = "-"
            text += _show_term(abs(coefficient), monomial)
        return text or "0"


def total(polys: Iterable[Poly]) -> Poly:
    terms: dict[Monomial, Rational] = {}
    for poly in polys:
        for monomial, c in poly.terms.items():
            terms[monomial] = terms[monomial] + c if monomial in terms else c
    return Poly({monomial: c for monomial, c in terms.items() if c})


def _display_order(monomial: Monomial) -> tuple[int, Monomial]:
    return -len(monomial), monomial


def _show_term(coefficient: Rational, monomial: Monomial) -> str:
    powers = {name: monomial.count(name) for name in monomial}
    factors = [name if power == 1 else f"{name}^{power}" for name, power in powers.items()]
    if coefficient != 1 or not factors:
        factors.insert(0, str(coefficient))
    return "*".join(factors)
