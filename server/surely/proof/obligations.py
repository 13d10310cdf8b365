"""The arithmetic claims that a certificate comes down to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from surely.model.constraint import Constraint, compare
from surely.model.cube import Cube
from surely.model.distributions import Distribution, support
from surely.model.polynomial import Poly
from surely.model.steps import Branch, Key, Node, Transition

Draws = Mapping[str, Distribution]


@dataclass(frozen=True)
class Obligation:
    """The node's invariant and the premise imply the goal; without a goal, they never both hold."""

    node: Node
    premise: Cube
    goal: Constraint | None
    rule: str = field(compare=False)
    transition: int | None = field(default=None, compare=False)
    detail: str = field(default="", compare=False)

    @property
    def key(self) -> Key:
        assert self.transition is not None
        return self.node, self.transition

    def counterexamples(self, invariant: Iterable[Constraint]) -> Cube:
        """The states that break it."""
        return self.premise.assuming([*invariant, *([self.goal.negated()] if self.goal else [])])


def demand(
    rule: str, transition: Transition, premise: Cube, goal: Constraint | None, detail: object = ""
) -> Obligation:
    return Obligation(transition.source, premise, goal, rule, transition.key[1], str(detail))


def taking(transition: Transition, branch: Branch, value: Poly, draws: Draws) -> Cube:
    """What holds almost surely when the branch is taken, of the state and the draws in `value`."""
    facts = [
        fact
        for symbol in sorted(value.variables)
        if symbol in draws
        for fact in support(symbol, draws[symbol])
    ]
    if not branch.is_sure:
        facts.append(compare(branch.probability, ">"))
    return transition.guard.assuming(facts) if facts else transition.guard
