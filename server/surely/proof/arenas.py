"""End components: the parts of a product in which a run could break a Streett pair for ever."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from surely.model.constraint import compare
from surely.model.graphs import strong_components
from surely.model.ltl import Marks
from surely.model.polynomial import Poly
from surely.model.steps import Branch, Key, Node, Sink, Transition
from surely.proof.certificate import Component, Invalid, Steady


@dataclass(frozen=True)
class Pair:
    """A Streett pair: finitely many Fin steps, or infinitely many Inf steps."""

    is_fin: Callable[[Marks], bool]
    is_inf: Callable[[Marks], bool]


def streett_pair(index: int) -> Pair:
    return Pair(lambda marks: marks.is_fin(index), lambda marks: marks.is_inf(index))


def negated_pairs(index: int) -> list[Pair]:
    """An endless run that meets both of these violates the pair."""
    return [
        Pair(lambda marks: marks.is_inf(index), lambda marks: False),
        Pair(lambda marks: True, lambda marks: marks.is_fin(index)),
    ]


@dataclass(frozen=True)
class Arena:
    """Strongly connected transitions, none of them yet shown to be taken finitely often."""

    pair: Pair
    uses_leaving_rule: bool
    transitions: Mapping[Key, Transition]

    @cached_property
    def nodes(self) -> dict[Node, None]:
        return dict.fromkeys(transition.source for transition in self.transitions.values())

    @property
    def integers(self) -> frozenset[str]:
        return next(iter(self.transitions.values())).guard.integers

    def inside(self, transition: Transition) -> list[tuple[int, Branch, Node]]:
        """The branches that a run which breaks the pair here can take again and again."""
        return [
            (index, branch, target)
            for index, branch, target in transition.onward()
            if target in self.nodes and not self.pair.is_inf(branch.marks)
        ]

    def after(self, component: Component) -> list[Arena]:
        """What is left once the component has done its work."""
        left = dict(self.transitions)
        for key in component.ranked:
            if isinstance(component, Steady) and key not in component.closed:
                negative = compare(component.functions.get(key[0], Poly({})), "<")
                left[key] = replace(left[key], guard=left[key].guard.assuming([negative]))
            else:
                del left[key]
        return arenas(left.values(), self.pair, self.uses_leaving_rule)


@dataclass(frozen=True)
class Ranking:
    """A block, with the arena of each component. It is complete if nothing is stuck."""

    steps: tuple[tuple[Arena, Component], ...]
    stuck: tuple[Arena, ...]

    @property
    def components(self) -> tuple[Component, ...]:
        return tuple(component for _, component in self.steps)


def applied(block: Sequence[Component], start: Iterable[Arena]) -> Ranking:
    """Let each component in turn do its work, on trust."""
    homes = {key: arena for arena in start for key in arena.transitions}
    steps = []
    for component in block:
        arena = homes.get(component.ranked[0]) if component.ranked else None
        if arena is None or not all(key in arena.transitions for key in component.ranked):
            raise Invalid("a component must rank transitions of one end component that is left")
        steps.append((arena, component))
        for key in arena.transitions:
            del homes[key]
        homes.update((key, part) for part in arena.after(component) for key in part.transitions)
    return Ranking(tuple(steps), tuple({id(arena): arena for arena in homes.values()}.values()))


def arenas(transitions: Iterable[Transition], pair: Pair, uses_leaving_rule: bool) -> list[Arena]:
    """The end components that hold a Fin step, in the order of the transitions."""
    found = []
    pending = [list(transitions)]
    while pending:
        group = pending.pop()
        component = strong_components(
            (
                (transition.source, branch.target)
                for transition in group
                for branch in transition.branches
                if not pair.is_inf(branch.marks)
            ),
            (transition.source for transition in group),
        )
        kept: dict[int, list[Transition]] = {}
        for transition in _staying(group, component, pair, uses_leaving_rule):
            kept.setdefault(component[transition.source], []).append(transition)
        if [len(members) for members in kept.values()] != [len(group)]:
            pending.extend(reversed(kept.values()))
            continue
        arena = Arena(pair, uses_leaving_rule, {transition.key: transition for transition in group})
        if any(pair.is_fin(branch.marks) for t in group for _, branch, _ in arena.inside(t)):
            found.append(arena)
    return found


def _staying(
    group: Sequence[Transition],
    component: Mapping[Node | Sink, int],
    pair: Pair,
    uses_leaving_rule: bool,
) -> list[Transition]:
    """The transitions that a run could take for ever inside their strong components."""
    kept = dict.fromkeys(group)
    options = Counter(transition.source for transition in group)
    branches_left = {transition: len(transition.branches) for transition in group}
    leaving: list[tuple[Transition, Branch]] = []
    entering: dict[Node | Sink, list[tuple[Transition, Branch]]] = {}
    for transition in group:
        for branch in transition.branches:
            home, target = component[transition.source], branch.target
            leaves = pair.is_inf(branch.marks) or component[target] != home
            (leaving if leaves else entering.setdefault(target, [])).append((transition, branch))
    while leaving:
        transition, branch = leaving.pop()
        branches_left[transition] -= 1
        # Taking it infinitely often would take a branch of constant probability too.
        is_finite = (uses_leaving_rule and branch.is_sure) or not branches_left[transition]
        if is_finite and transition in kept:
            del kept[transition]
            options[transition.source] -= 1
            if not options[transition.source]:
                leaving += entering.get(transition.source, [])
    return list(kept)
