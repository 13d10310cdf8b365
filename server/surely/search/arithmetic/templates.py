"""Polynomials with unknown coefficients, and the linear equations that make one non-negative."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations_with_replacement
from typing import NamedTuple

from surely.model.polynomial import Monomial, Poly, Rational, total
from surely.search.arithmetic.positivity import Generator

KNOWN = -1
"""The key of the part of a template that holds no unknown."""


@dataclass(frozen=True)
class Template:
    """The sum of each unknown times its polynomial."""

    parts: Mapping[int, Poly]

    @staticmethod
    def known(poly: Poly) -> Template:
        return Template({KNOWN: poly})

    @property
    def monomials(self) -> list[Monomial]:
        return list(dict.fromkeys(m for poly in self.parts.values() for m in poly.terms))

    @property
    def variables(self) -> frozenset[str]:
        return frozenset[str]().union(*(poly.variables for poly in self.parts.values()))

    def map(self, linear_map: Callable[[Poly], Poly]) -> Template:
        return Template({unknown: linear_map(poly) for unknown, poly in self.parts.items()})

    def keeping(self, keeps: Callable[[Monomial], bool]) -> Template:
        return self.map(lambda poly: Poly({m: c for m, c in poly.terms.items() if keeps(m)}))

    def substitute(self, values: Mapping[str, Poly]) -> Template:
        return self.map(lambda poly: poly.substitute(values))

    def __add__(self, other: Template | int) -> Template:
        other = Template.known(Poly.constant(other)) if isinstance(other, int) else other
        parts = dict(self.parts)
        for unknown, poly in other.parts.items():
            parts[unknown] = parts[unknown] + poly if unknown in parts else poly
        return Template(parts)

    def __mul__(self, factor: Poly | Rational | int) -> Template:
        return self.map(lambda poly: poly * factor)

    def __sub__(self, other: Template | int) -> Template:
        return self + other * -1

    def at(self, solution: Mapping[int, Rational]) -> Poly:
        return total(
            poly if unknown == KNOWN else poly * solution[unknown]
            for unknown, poly in self.parts.items()
            if unknown == KNOWN or unknown in solution
        )


NOTHING = Template({})


@dataclass
class Unknowns:
    """Numbers the unknowns of one linear program. Each has a price, to keep solutions small."""

    prices: list[float] = field(default_factory=list)

    def new(self, price: float = 0.0) -> int:
        self.prices.append(price)
        return len(self.prices) - 1

    def scalar(self, price: float = 0.0) -> Template:
        return self.combination([()], price)

    def combination(self, monomials: Iterable[Monomial], price: float) -> Template:
        return Template({self.new(price * 4 ** len(m)): Poly.monomial(m) for m in monomials})

    def polynomial(self, names: Iterable[str], degree: int) -> Template:
        ordered = sorted(names)
        sizes = range(degree + 1)
        monomials = (m for size in sizes for m in combinations_with_replacement(ordered, size))
        return self.combination(monomials, 1.0)


class Column(NamedTuple):
    """A generator that does not remember where it came from."""

    poly: Poly
    is_zero: bool


@dataclass(frozen=True, eq=False)
class Block:
    """One equation per monomial: a template is a weighted sum of generators, which it owns."""

    template: Template
    generators: Sequence[Generator | Column]


def non_negative(template: Template, generators: Sequence[Generator] = ()) -> Block:
    return Block(template, [Generator(()), *generators])


def zero(template: Template) -> Block:
    return Block(template, ())
