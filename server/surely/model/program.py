"""The program MDP: numbered locations, each with one elementary action.

A statement takes one visible location, where the formula reads the state, and as many hidden ones
as its scheduler choices, draws and case distinctions need. Those pass values on in temporaries.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from surely.model.constraint import Condition, variables_of
from surely.model.distributions import Distribution
from surely.model.polynomial import Poly
from surely.syntax import tree
from surely.syntax.diagnostics import Span

START = 0
BLOCKED = -1
"""Where a failed `assume` leads."""
FAULT = -2
"""Where a probability outside [0, 1] leads."""


@dataclass(frozen=True)
class Assign:
    values: Mapping[str, Poly]
    next: int


@dataclass(frozen=True)
class Pick:
    """The scheduler gives the temporary any value that is allowed."""

    variable: str
    allowed: Condition
    next: int


@dataclass(frozen=True)
class Draw:
    variable: str
    distribution: Distribution
    next: int


@dataclass(frozen=True)
class Flip:
    outcomes: tuple[tuple[Poly, int], ...]
    """Each a probability and where it leads."""


@dataclass(frozen=True)
class Test:
    condition: Condition
    yes: int
    no: int


@dataclass(frozen=True)
class Choose:
    arms: tuple[tuple[Condition, int], ...]


@dataclass(frozen=True)
class End:
    pass


Action = Assign | Pick | Draw | Flip | Test | Choose | End


def successors(action: Action) -> list[int]:
    """The locations that can follow, without `BLOCKED` and `FAULT`."""
    match action:
        case Assign() | Pick() | Draw():
            targets = [action.next]
        case Flip(outcomes):
            targets = [target for probability, target in outcomes if probability]
        case Test(_, yes, no):
            targets = [yes, no]
        case Choose(arms):
            targets = [target for _, target in arms]
        case End():
            targets = []
    return [target for target in targets if target >= 0]


def conditions(action: Action) -> list[Condition]:
    match action:
        case Pick(_, condition, _) | Test(condition, _, _):
            return [condition]
        case Choose(arms):
            return [condition for condition, _ in arms]
    return []


def is_temporary(name: str) -> bool:
    return name.startswith("$")


def symbol_of(temporary: str) -> str:
    """The name of the value that a step draws or picks for the temporary."""
    return f"{temporary}'"


def is_symbol(name: str) -> bool:
    return name.endswith("'")


@dataclass(frozen=True)
class Location:
    action: Action
    statement: int
    """The visible location of the statement that this is part of."""
    origin: tree.Node = field(repr=False, compare=False)
    """The statement, or the part of it, that the action comes from."""


@dataclass(frozen=True)
class Program:
    """Its `repr` holds no span, so comments and layout leave that unchanged."""

    variables: tuple[str, ...]
    """The user's, in the order of declaration."""
    locations: tuple[Location, ...]
    """`START`, the statements in source order, the end, then the hidden locations."""
    end: int
    labels: Mapping[str, int]
    hints: Mapping[int, tuple[Condition, ...]]
    """The `invariant` clauses of each loop. They guide the search and are never assumed."""
    integers: frozenset[str] = field(repr=False)
    """The variables, temporaries and symbols that only ever hold integers."""
    declared_integers: tuple[str, ...]

    def is_visible(self, location: int) -> bool:
        return START < location <= self.end

    def span(self, location: int) -> Span:
        """The head of the statement that the location is part of."""
        origin = self.locations[self.locations[location].statement].origin
        return (
            origin.head if isinstance(origin, tree.If | tree.While | tree.Choose) else origin.span
        )

    def order(self, location: int) -> tuple[int, int]:
        return self.locations[location].statement, location

    @cached_property
    def draws(self) -> dict[str, Distribution]:
        actions = (location.action for location in self.locations)
        return {symbol_of(a.variable): a.distribution for a in actions if isinstance(a, Draw)}

    @cached_property
    def predecessors(self) -> list[list[int]]:
        sources: list[list[int]] = [[] for _ in self.locations]
        for source, location in enumerate(self.locations):
            for target in successors(location.action):
                sources[target].append(source)
        return sources

    @cached_property
    def loop_heads(self) -> frozenset[int]:
        """The statements that control can go back to. Every cycle passes through one."""
        return frozenset(
            target
            for target in range(START + 1, self.end)
            if any(self.locations[s].statement >= target for s in self.predecessors[target])
        )

    def live_variables(self, observed: frozenset[str]) -> list[frozenset[str]]:
        """At each location, the variables that can still reach a guard or an observed variable."""
        live: list[frozenset[str]] = [frozenset()] * len(self.locations)
        pending = dict.fromkeys(sorted(range(len(live)), key=self.order))
        while pending:
            location, _ = pending.popitem()
            action = self.locations[location].action
            after = frozenset[str]().union(*(live[target] for target in successors(action)))
            before = _live_before(action, after)
            if self.is_visible(location):
                before |= observed
            if before != live[location]:
                live[location] = before
                pending.update(dict.fromkeys(self.predecessors[location]))
        return live


def _live_before(action: Action, after: frozenset[str]) -> frozenset[str]:
    match action:
        case Assign(values, _):
            read = (poly.variables for name, poly in values.items() if name in after)
            return after.difference(values).union(*read)
        case Pick(variable, allowed, _):
            return (after | variables_of(allowed)) - {variable}
        case Draw(variable, _, _):
            return after - {variable}
        case Flip(outcomes):
            return after.union(*(probability.variables for probability, _ in outcomes))
    return after.union(*map(variables_of, conditions(action)))
