"""Components that fall by a positive quantity such as a parameter, which has no least value."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

from surely.model.polynomial import Poly
from surely.proof.certificate import Lazy
from surely.search.arithmetic.prover import Effort
from surely.search.ranking import lazy
from surely.search.ranking.problem import Problem

_MAX_PACES = 6


def paced(problem: Problem) -> Lazy | None:
    for pace in islice(_paces(problem), _MAX_PACES):
        slower = replace(problem, pace=pace)
        for tactic in (lazy.strong_on_guards, lazy.one_at_a_time, lazy.fair):
            if component := tactic(slower, 1):
                return component
    return None


def _paces(problem: Problem) -> Iterator[Poly]:
    """Real quantities that are positive throughout and never fall, then their products."""
    first, *others = (problem.premise(transition) for transition in problem.transitions)
    positive = [
        fact.slack
        for fact in first.constraints
        if fact.is_strict and fact.form.variables <= problem.shared_variables
        if all(premise.decide(fact) for premise in others)
    ]
    lasting = [pace for pace in positive if _never_falls(pace, problem)]
    yield from lasting
    yield from (a * b for a, b in combinations(lasting, 2))


def _never_falls(pace: Poly, problem: Problem) -> bool:
    only_the_pace = Lazy({}, (), pace=dict.fromkeys(problem.arena.nodes, pace))
    return problem.accepts(only_the_pace, Effort.PRODUCTS)
