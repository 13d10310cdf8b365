"""Strong and lazy components: the two synthesis problems of the paper's Algorithm 1."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from surely.model.polynomial import Rational
from surely.model.steps import Transition
from surely.proof.certificate import Chance, Lazy
from surely.search.arithmetic.prover import Effort
from surely.search.arithmetic.templates import Block, Template
from surely.search.ranking.chances import corner_chances
from surely.search.ranking.classes import candidate_classes
from surely.search.ranking.encoding import Encoding
from surely.search.ranking.problem import Problem

_MAX_REPAIRS = 24
_MAX_DROPS = 24
_STAB_FACTORS = (Rational(1, 16), Rational(1, 2), Rational(2))


def strong(problem: Problem, degree: int) -> Lazy | None:
    """Non-negative on the whole invariant, and ranking as much as it can."""
    encoding = problem.encoding(degree)
    component = _largest(problem, encoding, encoding.non_neg_everywhere())
    return _accepted(problem, component and replace(component, strong=True))


def strong_on_guards(problem: Problem, degree: int) -> Lazy | None:
    """Non-negative wherever a transition of the arena is enabled, and ranking as much as it can."""
    encoding = problem.encoding(degree)
    base = [block for transition in problem.transitions for block in encoding.non_neg(transition)]
    for prefers_tame in (True, False):
        wild = [t for t in problem.transitions if not t.has_fixed_odds or encoding.stays_tame(t)]
        taming = [
            block
            for t in wild
            for block in (
                encoding.stays_tame(t)
                if t.has_fixed_odds and prefers_tame
                else encoding.lands_non_neg(t)
            )
        ]
        if component := _largest(problem, encoding, base + taming):
            whole = replace(component, strong=True)
            return whole if problem.accepts(whole, Effort.LINEAR) else _accepted(problem, component)
        if not wild:
            return None
    return strong(problem, degree)


def worst(problem: Problem, degree: int) -> Lazy | None:
    """Ranks one candidate class, and never rises on the other transitions."""
    encoding = problem.encoding(degree)
    for ranked in _classes(problem, encoding, singletons=True):
        others = [transition for transition in problem.transitions if transition not in ranked]
        blocks = [block for transition in others for block in encoding.never_rises(transition)]
        if component := _Repair(problem, encoding, ranked).search(blocks, others):
            return component
    return None


def stab(problem: Problem, degree: int) -> Lazy | None:
    """Ranks one candidate class, and is stable at negativity on the other transitions."""
    encoding = problem.encoding(degree)
    classes = _classes(problem, encoding, singletons=False)
    return next(filter(None, (_Repair(problem, encoding, c).search() for c in classes)), None)


def one_at_a_time(problem: Problem, degree: int) -> Lazy | None:
    """Like `stab`, on single transitions: if a class can be ranked, so can each of its members."""
    encoding = problem.encoding(degree)
    attempts = (_Repair(problem, encoding, [t]).search() for t in rankable(problem, encoding))
    component = next(filter(None, attempts), None)
    for transition in problem.transitions if component else ():
        assert component is not None
        if transition.key not in component.ranked:
            wider = replace(component, ranked=(*component.ranked, transition.key))
            component = wider if problem.accepts(wider, Effort.LINEAR) else component
    return component


def fair(problem: Problem, degree: int) -> Lazy | None:
    """Need not fall on average, but has a fixed chance to fall by 1."""
    encoding = problem.encoding(degree)
    random = [t for t in problem.transitions if not _is_deterministic(t, encoding)]
    options = ((t, chance) for t in random for chance in corner_chances(problem, t))
    attempts = (
        _Repair(problem, encoding, [], {t: c}).search() for t, c in islice(options, _MAX_DROPS)
    )
    return next(filter(None, attempts), None)


def rankable(problem: Problem, encoding: Encoding) -> list[Transition]:
    """Where some function that meets UnAffect meets Rank. No lazy component ranks any other."""
    return encoding.most(averages(problem, encoding), problem.transitions)


def averages(problem: Problem, encoding: Encoding) -> list[Block]:
    return [block for t in problem.transitions for block in encoding.falls_on_average(t)]


def _classes(problem: Problem, encoding: Encoding, singletons: bool) -> Iterator[list[Transition]]:
    possible = set(rankable(problem, encoding))
    classes = candidate_classes(problem.transitions, singletons) if possible else []
    return (members for members in classes if possible.issuperset(members))


def _largest(problem: Problem, encoding: Encoding, blocks: list[Block]) -> Lazy | None:
    blocks = blocks + averages(problem, encoding)
    ranked = encoding.most(blocks, problem.transitions)
    others = [transition for transition in problem.transitions if transition not in ranked]
    solution = encoding.solve(blocks + encoding.settled(ranked, others)) if ranked else None
    if solution is None:
        return None
    keys = tuple(transition.key for transition in ranked)
    return Lazy(encoding.functions(solution), keys, pace=problem.paces)


def _accepted(problem: Problem, component: Lazy | None) -> Lazy | None:
    return component if component and problem.accepts(component) else None


def _is_deterministic(transition: Transition, encoding: Encoding) -> bool:
    first, *others = transition.branches
    return not others and all(p.variables.isdisjoint(encoding.draws) for p in first.update.values())


class _Repair:
    """StabNeg is not linear. So solve without it, and add a linear reason for it where it fails."""

    def __init__(
        self,
        problem: Problem,
        encoding: Encoding,
        ranked: Sequence[Transition],
        drops: Mapping[Transition, Chance] | None = None,
    ) -> None:
        self.problem = problem
        self.encoding = encoding
        self.drops = {transition.key: chance for transition, chance in (drops or {}).items()}
        self.ranked = (*(transition.key for transition in ranked), *self.drops)
        self.repairs_left = _MAX_REPAIRS
        others = [transition for transition in problem.transitions if transition not in ranked]
        self.base = averages(problem, encoding) + encoding.settled(ranked, others)
        for transition in (*ranked, *(drops or {})):
            self.base += encoding.non_neg(transition)
        for transition, chance in (drops or {}).items():
            self.base += encoding.drops(transition, chance, Template.known(encoding.pace))

    def search(
        self, added: Sequence[Block] = (), never_rises: Sequence[Transition] = ()
    ) -> Lazy | None:
        self.repairs_left -= 1
        solution = self.encoding.solve([*self.base, *added]) if self.repairs_left >= 0 else None
        if solution is None:
            return None
        keys = frozenset(transition.key for transition in never_rises)
        functions = self.encoding.functions(solution)
        component = Lazy(functions, self.ranked, self.drops, keys, pace=self.problem.paces)
        failure = next(self.problem.failures(component, Effort.PRODUCTS), None)
        if failure is None:
            return component
        transition = self.problem.arena.transitions[failure.key]
        for blocks, is_worst_case in self.remedies(failure.rule, transition):
            if blocks and blocks[0] in added:
                return _accepted(self.problem, component)
            worst_cases = [*never_rises, *([transition] if is_worst_case else [])]
            if repaired := self.search([*added, *blocks], worst_cases):
                return repaired
        return None

    def remedies(self, rule: str, transition: Transition) -> Iterator[tuple[list[Block], bool]]:
        encoding = self.encoding
        if rule == "StabNeg":
            yield encoding.non_neg(transition), False
            yield encoding.never_rises(transition), True
            for factor in _STAB_FACTORS:
                yield encoding.never_rises(transition, factor), False
        elif rule == "LandsNonNeg":
            if transition.has_fixed_odds:
                yield encoding.stays_tame(transition), False
            yield encoding.lands_non_neg(transition), False
            if transition.key not in self.ranked:
                yield encoding.never_rises(transition), True
