"""Random runs of a program under a random scheduler. They suggest and illustrate, nothing more."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from random import Random

from surely.model.constraint import Condition, all_of, holds_at, substitute
from surely.model.cube import Cube
from surely.model.polynomial import Poly, Rational, approximate
from surely.model.program import (
    BLOCKED,
    START,
    Assign,
    Choose,
    Draw,
    End,
    Flip,
    Pick,
    Program,
    Test,
    conditions,
)
from surely.search.runs.values import at_random, drawn, points

_STARTS = 30
_MAX_CASES = 16
_MAX_BITS = 200


@dataclass(frozen=True)
class Sampler:
    program: Program
    random: Random
    spread: int = 20

    def run(self) -> Iterator[tuple[int, dict[str, Rational]]]:
        """Each statement with the values just before it, until the run ends or is blocked.

        The values are the run's own: a caller may round them.
        """
        location, values = self._start()
        while location >= 0:
            if self.program.is_visible(location):
                yield location, values
            location = self._step(location, values)

    def modest_run(self, length: int) -> Iterator[tuple[int, dict[str, Rational]]]:
        """The start of a run, which stops where its numbers get long."""
        for location, values in islice(self.run(), length):
            if any(value.height_bits() > _MAX_BITS for value in values.values()):
                return
            yield location, values

    def _start(self) -> tuple[int, dict[str, Rational]]:
        program = self.program
        header = [place.action for place in program.locations if place.statement == START]
        required = all_of(c for a in header if isinstance(a, Choose) for c in conditions(a))
        for _ in range(_STARTS):
            values = self._point(program.variables, required)
            location = BLOCKED if values is None else START
            while values is not None and location >= 0:
                if program.is_visible(location):
                    return location, values
                location = self._step(location, values)
        return BLOCKED, {}

    def _step(self, location: int, values: dict[str, Rational]) -> int:
        match self.program.locations[location].action:
            case Assign(polys, target):
                values.update({name: poly.evaluate(values) for name, poly in polys.items()})
                return target
            case Draw(name, distribution, target):
                values[name] = drawn(distribution, self.random)
                return target
            case Pick(name, allowed, target):
                known = {other: Poly.constant(v) for other, v in values.items() if other != name}
                point = self._point((name,), substitute(allowed, known))
                values.update(point or {})
                return target if point else BLOCKED
            case Flip(outcomes):
                weights = [approximate(chance.evaluate(values)) for chance, _ in outcomes]
                return self.random.choices(outcomes, weights)[0][1]
            case Test(condition, yes, no):
                return yes if holds_at(condition, location, values) else no
            case Choose(arms):
                enabled = [target for guard, target in arms if holds_at(guard, location, values)]
                return self.random.choice(enabled) if enabled else BLOCKED
            case End():
                return BLOCKED

    def _point(self, names: tuple[str, ...], condition: Condition) -> dict[str, Rational] | None:
        cases = list(islice(Cube.everything(self.program.integers).cases(condition), _MAX_CASES))
        if not cases:
            return None
        propose = at_random(self.random, self.spread)
        return next(points(names, self.random.choice(cases), propose), None)
