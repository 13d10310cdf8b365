"""Bounded variants: in a bounded region, a fixed chance of progress beats any drift."""

from surely.model.polynomial import Poly, Rational
from surely.model.steps import Transition
from surely.proof.certificate import Chance, Variant
from surely.proof.components import box_constraints
from surely.proof.obligations import taking
from surely.search.arithmetic.templates import Block
from surely.search.ranking.chances import corner_chances
from surely.search.ranking.problem import Problem


def variant(problem: Problem) -> Variant | None:
    tried = []
    for direction in problem.directions:
        chances = {t: c for t in problem.transitions if (c := _best_chance(problem, t, direction))}
        if chances and chances not in tried:
            tried.append(chances)
            if component := _with_chances(problem, chances):
                return component
    return None


def _best_chance(problem: Problem, transition: Transition, direction: Poly) -> Chance | None:
    """The event under which the direction is sure to fall the most."""

    def fall(chance: Chance) -> tuple[bool, Rational, bool]:
        branch = transition.branches[chance.branch]
        change = direction - direction.substitute(branch.update)
        premise = taking(transition, branch, change, problem.product.program.draws)
        facts = [*problem.facts[transition.source], *box_constraints(chance)]
        bound = problem.tools.bounds.lower(change, premise.assuming(facts))
        return (
            bool(bound),
            bound.value if bound else Rational(0),
            branch.target != transition.source,
        )

    return max(corner_chances(problem, transition), key=fall, default=None)


def _with_chances(problem: Problem, chances: dict[Transition, Chance]) -> Variant | None:
    encoding = problem.encoding(1)
    ceiling = encoding.unknowns.combination([(), *((name,) for name in problem.parameters)], 1e-3)
    if_ranked = {
        t: [
            *encoding.non_neg(t),
            encoding.holds(ceiling - encoding.eta[t.source], t.source, t.guard, thorough=True),
            *encoding.drops(t, chance, encoding.slack(t)),
        ]
        for t, chance in chances.items()
    }

    def blocks(ranked: list[Transition]) -> list[Block]:
        return [
            block
            for t in problem.transitions
            for block in (if_ranked[t] if t in ranked else encoding.never_rises(t))
        ]

    ranked = encoding.largest_stable(list(chances), blocks)
    solution = encoding.solve(blocks(ranked) + encoding.settled(ranked, ())) if ranked else None
    if solution is None:
        return None
    drops = {transition.key: chances[transition] for transition in ranked}
    ceilings = dict.fromkeys(problem.arena.nodes, ceiling.at(solution))
    component = Variant(encoding.functions(solution), drops, ceilings)
    return component if problem.accepts(component) else None
