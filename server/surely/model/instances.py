"""Special cases of a program, for a witness to choose. Whatever one can do, the program can."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from surely.model.distributions import MeanOnly
from surely.model.parameters import odds_parameters, with_known_odds
from surely.model.polynomial import Poly, Rational
from surely.model.program import START, Assign, Draw, Flip, Program, symbol_of

_UNCHANGED = Rational(1, 16)
"""The share that keeps the original draw, so that the mixture can have full support."""


@dataclass(frozen=True)
class Instance:
    parameters: Mapping[str, Rational] = field(default_factory=dict)
    """Values for some inputs that probabilities read, which makes those constant."""
    spreads: Mapping[str, tuple[Rational, Rational]] = field(default_factory=dict)
    """For the symbols of some mean-only draws, the two values that they mostly give."""

    def of(self, program: Program) -> Program:
        """Raises `ValueError` unless this is a special case of the program."""
        if self.parameters:
            program = _fixing(program, self.parameters)
        return _spreading(program, self.spreads) if self.spreads else program


def _fixing(program: Program, values: Mapping[str, Rational]) -> Program:
    for name, value in values.items():
        if name not in odds_parameters(program) or (name in program.integers and value.q != 1):
            raise ValueError("a witness fixes what is not an input, or not to one of its values")
    first, *others = program.locations
    assert isinstance(first.action, Assign) and first.statement == START
    constants = {name: Poly.constant(value) for name, value in values.items()}
    first = replace(first, action=Assign(constants, first.action.next))
    return with_known_odds(replace(program, locations=(first, *others)))


def _spreading(program: Program, spreads: Mapping[str, tuple[Rational, Rational]]) -> Program:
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
    return replace(program, locations=tuple(locations))
