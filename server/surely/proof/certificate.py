"""What the search hands to the checker. Nothing here is believed until it is checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from surely.model.constraint import Constraint
from surely.model.instances import Instance
from surely.model.polynomial import Poly, Rational
from surely.model.steps import Key, Layout, Node

Functions = Mapping[Node, Poly]
"""A polynomial for each node; 0 where none is given."""


class Invalid(Exception):
    """A certificate or a witness does not prove what it claims."""


@dataclass(frozen=True)
class Chance:
    """An event of one transition whose probability has a positive lower bound."""

    branch: int
    box: Mapping[str, tuple[Rational, Rational]] = field(default_factory=dict)
    """The closed ranges in which some of the draws fall."""
    floor: Rational | None = None
    """For a branch whose probability varies, a lower bound on it."""


@dataclass(frozen=True)
class Lazy:
    """A lazy Streett supermartingale. A strong one is a special case."""

    functions: Functions
    ranked: tuple[Key, ...]
    drops: Mapping[Key, Chance] = field(default_factory=dict)
    """Ranked transitions on which it need not fall on average, but falls by 1 with some chance."""
    never_rises: frozenset[Key] = frozenset()
    """Transitions that meet the worst-case condition, and so need no expectation."""
    strong: bool = False
    """Whether it is non-negative on the whole invariant."""
    pace: Functions | None = None
    """What it falls by, instead of 1: positive where it ranks, and never falling itself."""


@dataclass(frozen=True)
class Variant:
    """Stays between 0 and a ceiling, and falls by 1 with some chance, on the ranked transitions.

    It never rises on the others.
    """

    functions: Functions
    drops: Mapping[Key, Chance]
    ceiling: Functions
    """Never rises."""

    @property
    def ranked(self) -> tuple[Key, ...]:
        return tuple(self.drops)


Noise = Mapping[Key, tuple[Poly, ...]]
"""For each branch of some transitions, a bound on a function's change, in the draws alone."""


@dataclass(frozen=True)
class Steady:
    """Falls without bound along the ranked transitions, and never rises on the others."""

    functions: Functions
    noise: Noise
    closed: frozenset[Key] = frozenset()
    """Ranked transitions on which it is non-negative. The others go on where it is negative."""

    @property
    def ranked(self) -> tuple[Key, ...]:
        return tuple(self.noise)


@dataclass(frozen=True)
class Exit:
    """With some chance, the transition ends in a state from which the run cannot stay."""

    key: Key
    chance: Chance

    @property
    def ranked(self) -> tuple[Key, ...]:
        return (self.key,)


Component = Lazy | Variant | Steady | Exit


@dataclass(frozen=True)
class Term:
    """`weight * root^2 * product of the factors' slacks`.

    The weight is a non-negative constant, or any polynomial if some factor is an equation.
    """

    weight: Poly
    root: Poly
    factors: tuple[Constraint, ...]


Identity = tuple[Term, ...]
"""Terms that some constraints make non-negative, but whose sum is a constant too small for that."""


@dataclass(frozen=True)
class Argument:
    """Invariants of a product, and one block of components for each Streett pair."""

    invariants: Mapping[Node, tuple[Constraint, ...]]
    """A node that is missing is claimed to be unreachable."""
    live: frozenset[Key]
    """The transitions that can be taken."""
    blocks: tuple[tuple[Component, ...], ...]
    uses_leaving_rule: bool = True
    identities: Mapping[str, Identity] = field(default_factory=dict)
    """By the name of the obligation that each discharges."""


@dataclass(frozen=True)
class Proof:
    """That one goal holds with probability 1."""

    layout: Layout
    argument: Argument


@dataclass(frozen=True)
class Stride:
    """One large step of a concrete run."""

    transition: int
    branch: int
    values: Mapping[str, Rational]
    """For the scheduler's symbols and the draws."""


@dataclass(frozen=True)
class Barrier:
    """A function that, with positive probability, never rises above its first value."""

    functions: Functions
    noise: Noise


@dataclass(frozen=True)
class Tail:
    """How a scheduler keeps a run going so that it violates one Streett pair."""

    pair: int
    picks: Mapping[Key, Mapping[str, Poly]]
    """The scheduler's values, in terms of the state."""
    barrier: Barrier | None
    argument: Argument
    """Its `live` transitions are the ones that the scheduler takes."""


@dataclass(frozen=True)
class Witness:
    """That one goal fails with positive probability."""

    goal: int
    layout: Layout
    initial: Mapping[str, Rational]
    strides: tuple[Stride, ...]
    tail: Tail | None = None
    """Absent if the strides alone violate the goal."""
    instance: Instance = field(default_factory=Instance)


Evidence = tuple[Proof, ...] | Witness
"""For one property: a proof of each goal, or a witness against one."""
