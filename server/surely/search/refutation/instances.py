"""The special cases of a program that are likeliest to go wrong."""

from collections.abc import Iterator
from itertools import islice

from surely.model.cube import Range
from surely.model.distributions import MeanOnly
from surely.model.instances import Instance
from surely.model.parameters import odds_parameters
from surely.model.polynomial import Rational
from surely.model.product import INITIAL, Product
from surely.search.runs.values import notable, points

_FAR = 100
_MAX_POINTS = 4


def extreme_instances(product: Product) -> Iterator[Instance]:
    """The largest variance for each mean-only draw, and extreme values for the odds."""
    spreads = {
        symbol: (
            draw.mean - _FAR if draw.low is None else draw.low,
            draw.mean + _FAR if draw.high is None else draw.high,
        )
        for symbol, draw in product.program.draws.items()
        if isinstance(draw, MeanOnly)
    }
    if spreads:
        yield Instance(spreads=spreads)
    if names := odds_parameters(product.program):
        guards = (transition.guard for transition in product.transitions(INITIAL))
        found = (point for guard in guards for point in points(names, guard, _near_the_ends))
        yield from map(Instance, islice(found, _MAX_POINTS))


def _near_the_ends(known: Range, integral: bool) -> list[Rational]:
    if integral or not (known.lower and known.upper):
        return notable(known, integral)
    low, high = known.lower.bound, known.upper.bound
    margin = (high - low) / 100
    return [high - margin * known.upper.is_strict, low + margin * known.lower.is_strict]
