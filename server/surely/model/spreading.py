"""Particular distributions for draws of which only the mean is known, for a witness to choose."""

from collections.abc import Mapping
from dataclasses import replace

from surely.model.distributions import MeanOnly
from surely.model.polynomial import Poly, Rational
from surely.model.program import Assign, Draw, Flip, Program, symbol_of

Spreads = Mapping[str, tuple[Rational, Rational]]
"""For the symbols of some draws, a value below the mean and one above it."""

_UNCHANGED = Rational(1, 16)
"""The share that keeps the original draw, so that the mixture can have full support."""
_FAR = 100


def widest_spreads(program: Program) -> Spreads:
    return {
        symbol: (
            draw.mean - _FAR if draw.low is None else draw.low,
            draw.mean + _FAR if draw.high is None else draw.high,
        )
        for symbol, draw in program.draws.items()
        if isinstance(draw, MeanOnly)
    }


def spread_out(program: Program, spreads: Spreads) -> Program:
    """The program in which each of these draws mostly gives one of its two values.

    Raises `ValueError` unless the mixtures are among the distributions that the draws stand for.
    """
    locations = list(program.locations)
    for number, place in enumerate(program.locations):
        action = place.action
        if not (isinstance(action, Draw) and symbol_of(action.variable) in spreads):
            continue
        draw, (below, above) = action.distribution, spreads[symbol_of(action.variable)]
        if not (
            isinstance(draw, MeanOnly)
            and below < draw.mean < above
            and (draw.low is None or draw.low <= below)
            and (draw.high is None or above <= draw.high)
        ):
            raise ValueError("a witness chooses a distribution that its draw does not stand for")
        upward = (1 - _UNCHANGED) * (draw.mean - below) / (above - below)
        chances = map(Poly.constant, (1 - _UNCHANGED - upward, upward, _UNCHANGED))
        locations[number] = replace(
            place, action=Flip(tuple((p, at) for at, p in enumerate(chances, len(locations))))
        )
        for value in (below, above):
            fixed = Assign({action.variable: Poly.constant(value)}, action.next)
            locations.append(replace(place, action=fixed))
        locations.append(place)
    return replace(program, locations=tuple(locations)) if spreads else program
