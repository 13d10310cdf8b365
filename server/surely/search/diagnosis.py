"""Why an attempt is stuck: the best candidate, the condition that it fails, and a state where."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from surely.model.constraint import Constraint, compare
from surely.model.cube import Cube
from surely.model.polynomial import Poly, Rational
from surely.model.product import INITIAL
from surely.model.program import is_temporary
from surely.model.steps import Key, Node
from surely.proof.certificate import Invalid, Lazy
from surely.proof.obligations import Obligation, demand, taking
from surely.search.arithmetic.prover import Effort
from surely.search.proving import Attempt
from surely.search.ranking import lazy
from surely.search.ranking.blocks import Ranker, Reach
from surely.search.ranking.problem import Problem
from surely.search.runs.values import notable, points
from surely.search.toolbox import Toolbox

MAX_EXPLAINED = 3
_MAX_CANDIDATES = 6
_MAX_FACTS = 16
_FACT_WORK = 60_000


@dataclass(frozen=True)
class Defeat:
    """A condition that fails at one transition. The state may well be unreachable."""

    key: Key
    rule: str
    candidate: Poly | None
    state: Mapping[str, Rational] | None
    helpful: Constraint | None = None
    """A fact that would get the arena ranked. It has not been proved, and may be false."""


def defeats(attempt: Attempt, tools: Toolbox) -> Iterator[Defeat]:
    for transition, branch in attempt.unsafe[:MAX_EXPLAINED]:
        premise = taking(transition, branch, branch.probability, attempt.product.program.draws)
        states = premise.assuming(attempt.invariants.facts[transition.source])
        yield Defeat(
            transition.key, "Unreachable", None, _example(states, transition.source, attempt, tools)
        )
    for arena in attempt.stuck[:MAX_EXPLAINED]:
        problem = Problem(arena, attempt.invariants.facts, attempt.product, tools)
        graded = [(f, c) for c in _candidates(problem) if (f := _failures(problem, c))]
        if graded:
            failures, candidate = min(graded, key=lambda pair: len(pair[0]))
            failure, node = failures[0], failures[0].node
            state = _example(failure.counterexamples(problem.facts[node]), node, attempt, tools)
            helpful = next((f for f in _facts(problem, failure) if _helps(f, problem)), None)
            function = candidate.functions.get(node, Poly({}))
            yield Defeat(failure.key, failure.rule, function, state, helpful)


def restrictions(attempt: Attempt, found: Sequence[Defeat]) -> list[Constraint]:
    """Conditions on the inputs that are worth trying as a `require`."""
    inputs = attempt.product.variables(INITIAL)
    signs = _signs([name for name in attempt.focus if name in inputs])
    helpful = [defeat.helpful for defeat in found if defeat.helpful]
    usable = [fact for fact in (*helpful, *signs) if fact.form.variables <= inputs]
    return list(dict.fromkeys(usable))[:_MAX_FACTS]


def _candidates(problem: Problem) -> Iterator[Lazy]:
    """What meets Rank and UnAffect, if anything does; else how far each guard is from failing."""
    encoding = problem.encoding(1)
    if rankable := lazy.rankable(problem, encoding)[:1]:
        others = [transition for transition in problem.transitions if transition not in rankable]
        blocks = lazy.averages(problem, encoding) + encoding.settled(rankable, others)
        solution = encoding.solve(blocks + encoding.non_neg(rankable[0])) or encoding.solve(blocks)
        if solution:
            yield Lazy(encoding.functions(solution), (rankable[0].key,))
            return
    guarded = [(t, c.slack) for t in problem.transitions for c in t.guard.constraints]
    for transition, poly in guarded[:_MAX_CANDIDATES] or [(problem.transitions[0], Poly({}))]:
        nodes = (n for n in problem.arena.nodes if poly.variables <= problem.product.variables(n))
        yield Lazy(dict.fromkeys(nodes, poly), (transition.key,))


def _failures(problem: Problem, candidate: Lazy) -> list[Obligation]:
    try:
        return list(islice(problem.failures(candidate, Effort.PRODUCTS), 8))
    except Invalid:
        transition = problem.arena.transitions[candidate.ranked[0]]
        return [demand("Moment", transition, transition.guard, None)]


def _example(
    states: Cube, node: Node, attempt: Attempt, tools: Toolbox
) -> dict[str, Rational] | None:
    names = sorted({name for form in states.ranges for name in form.variables})
    point = next(points(names, states, notable), None)
    if point is None:
        point = tools.prover.smt.example(states.constraints, states.integers)
    if point is None:
        return None
    known = {name: Rational(value) for name, value in node.pinned}
    return known | {n: point[n] for n in names if n in attempt.product.variables(node)}


def _facts(problem: Problem, failure: Obligation) -> list[Constraint]:
    names = problem.product.variables(failure.node)
    own = [failure.goal] if failure.goal and failure.goal.form else []
    facts = [fact for fact in own if fact.form.variables <= names] + _signs(sorted(names))
    premise = problem.premise(problem.arena.transitions[failure.key])
    new = (fact for fact in facts if premise.decide(fact) is None)
    return [fact for fact in new if not any(map(is_temporary, fact.form.variables))][:_MAX_FACTS]


def _signs(names: Sequence[str]) -> list[Constraint]:
    variables = list(map(Poly.variable, names))
    return [
        compare(v * sign, ">=", least) for least in (0, 1) for v in variables for sign in (1, -1)
    ]


def _helps(fact: Constraint, problem: Problem) -> bool:
    """Whether the arena is ranked under the fact, for a better reason than that it is never run."""
    arena = problem.arena
    holding = [n for n in arena.nodes if fact.form.variables <= problem.product.variables(n)]
    stronger = replace(
        problem,
        facts={**problem.facts, **{n: (*problem.facts[n], fact) for n in holding}},
    )
    possible = [t for t in problem.transitions if not stronger.premise(t).is_empty]
    with problem.tools.budget.at_most(_FACT_WORK):
        ranker = Ranker(stronger.facts, problem.product, problem.tools, Reach.BASIC)
        return bool(possible) and not ranker.rank(possible, arena.pair).stuck
    return False
