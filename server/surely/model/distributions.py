"""The fixed distributions that a step can draw from, and exact expectations over them."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod

from flint import fmpq_poly

from surely.model.constraint import Constraint, compare
from surely.model.polynomial import Poly, Rational, total


@dataclass(frozen=True)
class Uniform:
    """On the interval from 0 to 1."""


@dataclass(frozen=True)
class Normal:
    """With mean 0 and standard deviation 1."""


@dataclass(frozen=True)
class UniformInt:
    low: int
    high: int


@dataclass(frozen=True)
class MeanOnly:
    """Some distribution with this mean, which lies strictly between the bounds."""

    mean: Rational
    low: Rational | None
    high: Rational | None


Distribution = Uniform | Normal | UniformInt | MeanOnly


def extent(distribution: Distribution) -> tuple[Rational | None, Rational | None]:
    match distribution:
        case Uniform():
            return Rational(0), Rational(1)
        case Normal():
            return None, None
        case UniformInt(low, high):
            return Rational(low), Rational(high)
        case MeanOnly(_, low, high):
            return low, high


def is_bounded(distribution: Distribution) -> bool:
    return all(end is not None for end in extent(distribution))


def has_density(distribution: Distribution) -> bool:
    return isinstance(distribution, Uniform | Normal)


def support(symbol: str, distribution: Distribution) -> list[Constraint]:
    """What holds of the draw with probability 1."""
    draw, (low, high), is_open = (
        Poly.variable(symbol),
        extent(distribution),
        has_density(distribution),
    )
    lower = [] if low is None else [compare(draw, ">" if is_open else ">=", low)]
    upper = [] if high is None else [compare(draw, "<" if is_open else "<=", high)]
    return lower + upper


def moment(distribution: Distribution, power: int) -> Rational | None:
    """The expectation of a positive power of the draw; None if it is not known."""
    match distribution:
        case Uniform():
            return Rational(1, power + 1)
        case Normal():
            return Rational(0 if power % 2 else prod(range(1, power, 2)))
        case UniformInt(low, high):
            bernoulli = fmpq_poly.bernoulli_poly(power + 1)
            power_sum = (bernoulli(high + 1) - bernoulli(low)) / (power + 1)
            return Rational(power_sum) / (high - low + 1)
        case MeanOnly(mean):
            return mean if power == 1 else None


def expectation(poly: Poly, draws: Mapping[str, Distribution]) -> Poly | None:
    """Integrate out independent draws; None if that needs a moment that is not known."""
    if not any(name in draws for name in poly.variables):
        return poly
    parts = []
    for monomial, coefficient in poly.coefficients(draws).items():
        for symbol in dict.fromkeys(monomial):
            factor = moment(draws[symbol], monomial.count(symbol))
            if factor is None:
                return None
            coefficient *= factor
        parts.append(coefficient)
    return total(parts)
