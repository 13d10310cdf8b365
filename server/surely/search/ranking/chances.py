"""Events of a transition that have a fixed positive probability, and exits through them."""

from collections.abc import Iterator, Mapping
from itertools import islice, product

from surely.model.constraint import Constraint, Junction, all_of, any_of, compare
from surely.model.distributions import Distribution, MeanOnly, Normal, UniformInt, extent, support
from surely.model.polynomial import Rational
from surely.model.steps import Branch, Transition
from surely.proof.certificate import Chance, Exit
from surely.proof.components import enabled_after
from surely.search.arithmetic.prover import Effort
from surely.search.ranking.problem import Problem

_MAX_CORNERS = 8
_WIDTHS = (Rational(1, 8), Rational(1, 1024), Rational(1, 10**7))


def corner_chances(
    problem: Problem, transition: Transition, width: Rational = _WIDTHS[1]
) -> Iterator[Chance]:
    """Each branch, with its draws near one end or the other."""
    for index, branch, floor in _likely_branches(problem, transition):
        drawn = _draws_in(problem, branch)
        ends = [[_around(d, end, width) for end in _ends(d)] for d in drawn.values()]
        corners = list(islice(product(*ends), _MAX_CORNERS - 1))
        for corner in dict.fromkeys([*corners, tuple(sides[-1] for sides in ends)]):
            yield Chance(index, dict(zip(drawn, corner, strict=True)), floor)


def exit_component(problem: Problem) -> Exit | None:
    for transition in problem.transitions:
        for chances in _exit_candidates(problem, transition):
            exits = [Exit(transition.key, chance) for chance in chances]
            # The narrowest box is the likeliest to work, and the widest is the nicest to read.
            if problem.accepts(exits[-1], Effort.PRODUCTS):
                return next(e for e in exits if problem.accepts(e, Effort.PRODUCTS))
    return None


def _exit_candidates(problem: Problem, transition: Transition) -> Iterator[tuple[Chance, ...]]:
    yield from zip(*(corner_chances(problem, transition, width) for width in _WIDTHS), strict=False)
    for index, branch, floor in _likely_branches(problem, transition):
        drawn = _draws_in(problem, branch)
        if drawn and (point := _escaping_point(problem, branch, drawn)):
            boxes = ({s: _around(drawn[s], at, w) for s, at in point.items()} for w in _WIDTHS)
            yield tuple(Chance(index, box, floor) for box in boxes)


def _escaping_point(
    problem: Problem, branch: Branch, drawn: Mapping[str, Distribution]
) -> dict[str, Rational] | None:
    """Draws that, whatever the state was, disable every transition that could follow."""
    disabled = []
    for follower in problem.transitions:
        if follower.source == branch.target:
            own = [c for c in enabled_after(branch, follower) if c.form.variables <= drawn.keys()]
            if not own:
                return None
            disabled.append(any_of(_clearly_not(c, problem.arena.integers) for c in own))
    inside = [
        fact for symbol, distribution in drawn.items() for fact in support(symbol, distribution)
    ]
    problem.tools.budget.spend(3_000)
    return problem.tools.prover.smt.example([all_of(disabled), *inside], problem.arena.integers)


def _clearly_not(constraint: Constraint, integers: frozenset[str]) -> Constraint | Junction:
    """The negation, without its boundary."""
    if constraint.is_strict and not constraint.form.variables <= integers:
        return compare(constraint.slack, "<")
    return constraint.negated()


def _likely_branches(
    problem: Problem, transition: Transition
) -> Iterator[tuple[int, Branch, Rational | None]]:
    for index, branch in enumerate(transition.branches):
        if branch.is_sure:
            yield index, branch, None
        else:
            floor = problem.tools.bounds.lower(branch.probability, problem.premise(transition))
            if floor and floor.value > 0:
                yield index, branch, floor.value


def _draws_in(problem: Problem, branch: Branch) -> dict[str, Distribution]:
    draws = problem.product.program.draws
    names = sorted(branch.reads)
    return {n: draws[n] for n in names if n in draws and not isinstance(draws[n], MeanOnly)}


def _ends(distribution: Distribution) -> list[Rational]:
    if isinstance(distribution, Normal):
        return [Rational(-1000), Rational(1000)]
    return [end for end in extent(distribution) if end is not None]


def _around(
    distribution: Distribution, point: Rational, width: Rational
) -> tuple[Rational, Rational]:
    if isinstance(distribution, UniformInt):
        return point, point
    low, high = extent(distribution)
    start, end = point - width, point + width
    return start if low is None else max(start, low), end if high is None else min(end, high)
