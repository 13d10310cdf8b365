"""Concrete values for inputs, scheduler's picks and draws."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from random import Random

from surely.model.cube import Cube, Range
from surely.model.distributions import Distribution, MeanOnly, Normal, Uniform, UniformInt
from surely.model.polynomial import Poly, Rational

Values = Mapping[str, Rational]
Proposer = Callable[[Range, bool], Iterable[Rational]]
"""Values to try in a range. The flag asks for integers."""

_SPARE_TRIES = 60
_GRID = 1000


def fixing(cube: Cube, values: Values) -> Cube:
    """What is left of the cube once some variables have these values."""
    constants = {name: Poly.constant(value) for name, value in values.items()}
    return Cube.everything(cube.integers).assuming(
        c.substitute(constants) for c in cube.constraints
    )


def points(names: Sequence[str], cube: Cube, propose: Proposer) -> Iterator[dict[str, Rational]]:
    """Some values of the variables that the cube is not seen to forbid."""
    tries = _SPARE_TRIES + 2 * len(names)
    constrained = {name for form in cube.ranges for name in form.variables}

    def extend(index: int, rest: Cube) -> Iterator[dict[str, Rational]]:
        nonlocal tries
        if index == len(names):
            yield {}
            return
        name = names[index]
        for value in propose(rest.range_of(Poly.variable(name)), name in cube.integers):
            if (tries := tries - 1) < 0:
                return
            narrower = fixing(rest, {name: value}) if name in constrained else rest
            for later in () if narrower.is_empty else extend(index + 1, narrower):
                later[name] = value
                yield later

    return iter(()) if cube.is_empty else extend(0, cube)


def notable(known: Range, integral: bool) -> list[Rational]:
    """Small values, and those at and near the ends."""
    ends = [end.bound for end in (known.lower, known.upper) if end]
    near = [end + step for step in (0, 1, -1) for end in ends]
    if len(ends) == 2 and not integral:
        near.append((ends[0] + ends[1]) / 2)
    far = [origin + step for origin in ends or [Rational(0)] for step in (10, -10)]
    found: list[Rational] = []
    for value in (*near, Rational(0), Rational(1), Rational(-1), *far):
        if value not in found and all(c.admits(value) for c in known.constraints()):
            found.append(value)
    return found


def at_random(random: Random, spread: int) -> Proposer:
    """Anywhere between two ends, or else within `spread` of the one end or of 0."""

    def propose(known: Range, integral: bool) -> Iterator[Rational]:
        lower, upper = known.lower, known.upper
        low = lower.bound if lower else upper.bound - spread if upper else Rational(-spread)
        high = upper.bound if upper else low + spread if lower else Rational(spread)
        for _ in range(4):
            if integral:
                yield Rational(random.randint(int(low.ceil()), int(high.floor())))
            else:
                yield low + (high - low) * Rational(random.randint(0, 40), 40)

    return propose


def extremes(distribution: Distribution) -> list[Rational]:
    """A high, a low and a middling draw, none on the edge of a continuous support."""
    match distribution:
        case Uniform():
            return [Rational(99, 100), Rational(1, 100), Rational(1, 2)]
        case Normal():
            return [Rational(3), Rational(-3), Rational(0)]
        case UniformInt(low, high):
            return [Rational(high), Rational(low), Rational((low + high) // 2)]
        case MeanOnly(mean, least, most):
            above = mean + 10 if most is None else most - (most - mean) / 100
            below = mean - 10 if least is None else least + (mean - least) / 100
            return [above, below, mean]


def drawn(distribution: Distribution, random: Random) -> Rational:
    """A sample on a fine grid. A mean-only draw is uniform round its mean."""
    fraction = Rational(random.randint(1, _GRID - 1), _GRID)
    match distribution:
        case Uniform():
            return fraction
        case Normal():
            return Rational(round(random.gauss(0, 1) * _GRID), _GRID)
        case UniformInt(low, high):
            return Rational(random.randint(low, high))
        case MeanOnly(mean, least, most):
            gaps = [abs(end - mean) for end in (least, most) if end is not None]
            return mean + min(gaps, default=Rational(1)) * (2 * fraction - 1)
