"""Finite runs of a product that have positive probability, and the ways to extend one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from itertools import product as combinations

from surely.model.polynomial import approximate
from surely.model.product import Product
from surely.model.steps import Branch, Node, Transition
from surely.proof.certificate import Invalid, Stride
from surely.proof.witnesses import State, initial_state, take
from surely.search.runs.values import Values, extremes, fixing, notable, points

_MAX_PICKS = 8
_MAX_DRAWS = 9


@dataclass(frozen=True, eq=False)
class Run:
    state: State
    stride: Stride | None = None
    previous: Run | None = None
    length: int = 0

    @staticmethod
    def starting(values: Values, product: Product) -> Run:
        return Run(initial_state(values, product))

    def then(self, stride: Stride, product: Product) -> Run | None:
        """None if the stride is impossible, or its numbers grow out of hand."""
        try:
            return Run(take(self.state, stride, product), stride, self, self.length + 1)
        except Invalid:
            return None

    def prefixes(self) -> list[Run]:
        """From the empty run to this one."""
        runs = [self]
        while runs[-1].previous:
            runs.append(runs[-1].previous)
        return runs[::-1]

    @property
    def signature(self) -> object:
        """Equal for runs that end in nearly the same state."""
        return self.state.node, tuple(map(approximate, self.state.values.values()))


def may_take(state: State, transition: Transition) -> bool:
    """Whether the part of the guard that reads no pick holds."""
    return all(
        state.meets(constraint)
        for constraint in transition.guard.constraints
        if constraint.form.variables.isdisjoint(transition.picks)
    )


def draws_of(branch: Branch, product: Product) -> list[str]:
    return sorted(name for name in branch.reads if name in product.program.draws)


def extensions(run: Run, product: Product) -> Iterator[Run]:
    """By every branch, with a few telling values for each pick and draw."""
    state, draws = run.state, product.program.draws
    for transition in product.transitions(state.node) if isinstance(state.node, Node) else ():
        if not may_take(state, transition):
            continue
        for picked in _picks(state, transition):
            for index, branch in enumerate(transition.branches):
                symbols = draws_of(branch, product)
                outcomes = combinations(*(extremes(draws[symbol]) for symbol in symbols))
                for outcome in islice(outcomes, _MAX_DRAWS):
                    values = {**picked, **dict(zip(symbols, outcome, strict=True))}
                    if longer := run.then(Stride(transition.key[1], index, values), product):
                        yield longer


def _picks(state: State, transition: Transition) -> Iterator[Values]:
    if not transition.picks:
        return iter([{}])
    allowed = fixing(transition.guard, state.values)
    return islice(points(transition.picks, allowed, notable), _MAX_PICKS)
