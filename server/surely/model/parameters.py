"""Variables that probabilities read, and that no statement changes."""

from dataclasses import replace

from surely.model.polynomial import Poly
from surely.model.program import START, Assign, Flip, Program


def odds_parameters(program: Program) -> list[str]:
    """Those that are inputs."""
    actions = [place.action for place in program.locations]
    read = {n for a in actions if isinstance(a, Flip) for p, _ in a.outcomes for n in p.variables}
    written = {name for action in actions if isinstance(action, Assign) for name in action.values}
    return [name for name in program.variables if name in read and name not in written]


def with_known_odds(program: Program) -> Program:
    """Fill in those that the header sets to a number: constant odds allow more proof rules."""
    assigned: dict[str, list[tuple[int, Poly]]] = {}
    for place in program.locations:
        if isinstance(place.action, Assign):
            for name, value in place.action.values.items():
                assigned.setdefault(name, []).append((place.statement, value))
    known = {
        name: value
        for name, ((statement, value), *others) in assigned.items()
        if name in program.variables and statement == START and value.is_constant and not others
    }

    def filled(flip: Flip) -> Flip:
        return Flip(tuple((chance.substitute(known), target) for chance, target in flip.outcomes))

    locations = (
        replace(place, action=filled(place.action)) if isinstance(place.action, Flip) else place
        for place in program.locations
    )
    return replace(program, locations=tuple(locations))
