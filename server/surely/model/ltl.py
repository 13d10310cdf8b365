"""Temporal formulas over numbered atoms, and what every translator of them provides."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Operator:
    symbol: str
    """One of `not and or -> <-> G F X U R W`."""
    operands: tuple[Ltl, ...]


Ltl = Operator | int
"""A number stands for an atom: a largest subformula without temporal operators."""


def negate(formula: Ltl) -> Ltl:
    if isinstance(formula, Operator) and formula.symbol == "not":
        return formula.operands[0]
    return Operator("not", (formula,))


class Marks(NamedTuple):
    """The Streett pairs that a step is in, as bit sets.

    An accepted run has, for each pair, finitely many Fin steps or infinitely many Inf steps.
    """

    fin: int = 0
    inf: int = 0

    def union(self, other: Marks) -> Marks:
        return Marks(self.fin | other.fin, self.inf | other.inf)

    def is_fin(self, pair: int) -> bool:
        return bool(self.fin >> pair & 1)

    def is_inf(self, pair: int) -> bool:
        return bool(self.inf >> pair & 1)


Letter = Mapping[int, bool]
"""The truth of some atoms. Looking up any other raises `KeyError`, which asks for its value."""


@dataclass(frozen=True)
class Machine:
    """A deterministic, complete Streett automaton, explored on demand."""

    initial: Hashable
    step: Callable[[Hashable, Letter], tuple[Hashable, Marks]]
    pairs: int
