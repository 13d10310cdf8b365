"""Builds the block of one Streett pair, a component at a time."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import partial

from surely.model.constraint import Constraint
from surely.model.product import Product
from surely.model.steps import Node, Transition
from surely.options import Options
from surely.proof.arenas import Arena, Pair, Ranking, applied, arenas
from surely.proof.certificate import Component, Invalid, Steady
from surely.search.ranking import chances, lazy, paces, steady, variants
from surely.search.ranking.problem import Problem
from surely.search.toolbox import Toolbox

Tactic = Callable[[Problem], Component | None]

_MAX_PHASES = 8
_TACTIC_WORK = 1_500_000


class Reach(IntEnum):
    """How many ways of ranking to try."""

    BASIC = 0
    LINEAR = 1
    QUADRATIC = 2
    CUBIC = 3


def tactics(options: Options, reach: Reach, with_phases: bool) -> Iterator[Tactic]:
    degrees = range(1, min(max(reach, 1), options.degree) + 1)
    if options.strategy != "auto":
        yield from (partial(lazy.strong, degree=degree) for degree in degrees)
        if options.strategy != "str":
            second = lazy.worst if options.strategy == "worst" else lazy.stab
            yield from (partial(second, degree=degree) for degree in degrees)
        return
    yield partial(lazy.strong_on_guards, degree=1)
    yield partial(lazy.one_at_a_time, degree=1)
    yield chances.exit_component
    yield partial(lazy.fair, degree=1)
    if reach >= Reach.LINEAR:
        yield steady.bounded_below
        yield variants.variant
        yield paces.paced
        if with_phases:
            yield partial(steady.phase, far=False)
            yield partial(steady.phase, far=True)
    for degree in degrees[1:]:
        yield partial(lazy.strong_on_guards, degree=degree)
        yield partial(lazy.one_at_a_time, degree=degree)
        if degree == 2:
            yield partial(lazy.fair, degree=degree)


@dataclass(frozen=True)
class Ranker:
    facts: Mapping[Node, Sequence[Constraint]]
    product: Product
    tools: Toolbox
    reach: Reach
    patience: float = math.inf
    """The most work for each arena that the transitions start with."""

    @property
    def uses_leaving_rule(self) -> bool:
        """The rule is a lazy component with constant values, which `str` may not have."""
        return self.tools.options.strategy != "str"

    def rank(self, transitions: Sequence[Transition], pair: Pair) -> Ranking:
        parts = []
        for arena in arenas(transitions, pair, self.uses_leaving_rule):
            parts.append(Ranking((), (arena,)))
            with self.tools.budget.at_most(self.patience):
                parts[-1] = self._rank(arena, 0)
        return _joined(parts)

    def _rank(self, arena: Arena, phases: int) -> Ranking:
        component = self._component(arena, phases < _MAX_PHASES)
        if component is None:
            return Ranking((), (arena,))
        is_phase = isinstance(component, Steady) and not component.closed
        rest = _joined([self._rank(part, phases + is_phase) for part in arena.after(component)])
        if is_phase and rest.stuck and not any(map(_removes_something, rest.components)):
            return Ranking((), (arena,))
        if is_phase and not rest.stuck and (shorter := self._replay(arena, rest.components)):
            return shorter
        return Ranking(((arena, component), *rest.steps), rest.stuck)

    def _component(self, arena: Arena, with_phases: bool) -> Component | None:
        problem = Problem(arena, self.facts, self.product, self.tools)
        for tactic in tactics(self.tools.options, self.reach, with_phases):
            with self.tools.budget.at_most(_TACTIC_WORK):
                if component := tactic(problem):
                    return component
        return None

    def _replay(self, arena: Arena, components: Sequence[Component]) -> Ranking | None:
        """The same components without the phase before them, if they do not need it."""
        try:
            ranking = applied(components, [arena])
        except Invalid:
            return None
        is_valid = not ranking.stuck and all(
            Problem(home, self.facts, self.product, self.tools).accepts(component)
            for home, component in ranking.steps
        )
        return ranking if is_valid else None


def _removes_something(component: Component) -> bool:
    return not isinstance(component, Steady) or bool(component.closed)


def _joined(parts: Sequence[Ranking]) -> Ranking:
    return Ranking(
        tuple(step for part in parts for step in part.steps),
        tuple(arena for part in parts for arena in part.stuck),
    )
