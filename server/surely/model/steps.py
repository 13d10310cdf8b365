"""The parts of the product: nodes, and the large steps between them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.ltl import Marks
from surely.model.polynomial import Poly


@dataclass(frozen=True)
class Layout:
    """How the program is divided into nodes. Every layout describes the same runs."""

    cuts: frozenset[int] = frozenset()
    """Where steps end, besides the loop heads and the places that soundness requires."""
    pins: frozenset[str] = frozenset()
    """Variables that get one node for each integer that they are known to hold."""
    splits: Mapping[int, tuple[Constraint, ...]] = field(default_factory=dict)
    """For some locations, constraints that get one node for each way that they can turn out."""
    history: bool = False
    """Whether nodes remember the last assignment that ran."""


class Node(NamedTuple):
    """Control is at `location`, and the automaton, in `state`, has yet to read it."""

    location: int
    state: int
    pinned: tuple[tuple[str, int], ...] = ()
    cell: tuple[Constraint, ...] = ()
    """How the last split turned out."""
    in_cell: bool = False
    """Whether that split was made here, so that the cell still holds."""
    after: int = -1
    """The last assignment, if the layout asks for it."""


class Sink(Enum):
    HOLDS = "holds"
    VIOLATED = "violated"
    BLOCKED = "blocked"
    FAULT = "fault"
    """A probability is outside [0, 1]."""


class Visit(NamedTuple):
    """An elementary action that a step ran, linked to the one before it."""

    location: int
    outcome: int
    """Which outcome or arm was taken; for a test, 0 if it held."""
    values: Mapping[str, Poly]
    """The variables afterwards, in terms of the source state and the step's symbols."""
    previous: Visit | None


def visits(last: Visit | None) -> Iterator[Visit]:
    """A trail in the order in which it ran."""
    trail = []
    while last:
        trail.append(last)
        last = last.previous
    return reversed(trail)


@dataclass(frozen=True, eq=False)
class Branch:
    probability: Poly
    target: Node | Sink
    update: Mapping[str, Poly]
    """The target's variables that change, in terms of the source state and the step's symbols."""
    marks: Marks
    trails: tuple[Visit | None, ...]
    """The paths through the program that have this effect."""
    stop: int
    """The location at which the step ends."""

    @cached_property
    def reads(self) -> frozenset[str]:
        """The variables and symbols that the update reads."""
        return frozenset(name for poly in self.update.values() for name in poly.variables)

    @property
    def is_sure(self) -> bool:
        """Whether its probability is a positive constant."""
        return self.probability.is_constant and self.probability.offset > 0


Key = tuple[Node, int]
"""Names a transition: its source, and its position among that node's transitions."""


@dataclass(frozen=True, eq=False)
class Transition:
    """A guard on the source state and the scheduler's values, then one fixed distribution."""

    key: Key
    guard: Cube
    picks: tuple[str, ...]
    """The symbols whose values the scheduler picks."""
    branches: tuple[Branch, ...]

    @property
    def source(self) -> Node:
        return self.key[0]

    @cached_property
    def has_fixed_odds(self) -> bool:
        return all(branch.is_sure for branch in self.branches)

    def onward(self) -> list[tuple[int, Branch, Node]]:
        """The branches that lead to a node, each with its position and that node."""
        return [(i, b, b.target) for i, b in enumerate(self.branches) if isinstance(b.target, Node)]

    def picking(self, values: Mapping[str, Poly]) -> Transition:
        """This transition under a scheduler that picks the given values."""
        if not values:
            return self
        guard = (constraint.substitute(values) for constraint in self.guard.constraints)
        branches = tuple(
            replace(
                branch,
                probability=branch.probability.substitute(values),
                update={name: poly.substitute(values) for name, poly in branch.update.items()},
            )
            for branch in self.branches
        )
        picks = tuple(symbol for symbol in self.picks if symbol not in values)
        return Transition(
            self.key, Cube.everything(self.guard.integers).assuming(guard), picks, branches
        )
