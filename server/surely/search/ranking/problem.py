"""One arena to rank, with everything that the ways of ranking it share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.polynomial import Poly
from surely.model.product import Product
from surely.model.steps import Node, Transition
from surely.proof.arenas import Arena
from surely.proof.certificate import Component, Functions
from surely.proof.components import component_obligations
from surely.proof.obligations import Obligation
from surely.search.arithmetic.prover import Effort
from surely.search.ranking.encoding import Encoding, relevant_variables
from surely.search.toolbox import Toolbox

_MAX_DIRECTIONS = 24


@dataclass(frozen=True)
class Problem:
    arena: Arena
    facts: Mapping[Node, Sequence[Constraint]]
    product: Product
    tools: Toolbox
    pace: Poly | None = None
    """What a lazy component is to fall by, instead of 1."""
    encodings: dict[int, Encoding] = field(default_factory=dict, init=False)

    @cached_property
    def transitions(self) -> list[Transition]:
        return list(self.arena.transitions.values())

    def encoding(self, degree: int) -> Encoding:
        if degree not in self.encodings:
            self.encodings[degree] = Encoding(
                self.transitions,
                self.arena.inside,
                self.facts,
                degree,
                self.product,
                self.tools,
                self.pace,
            )
        return self.encodings[degree]

    @cached_property
    def paces(self) -> Functions | None:
        return dict.fromkeys(self.arena.nodes, self.pace) if self.pace else None

    def premise(self, transition: Transition) -> Cube:
        return transition.guard.assuming(self.facts[transition.source])

    def failures(self, component: Component, effort: Effort = Effort.SMT) -> Iterator[Obligation]:
        for obligation in component_obligations(component, self.arena, self.product.program.draws):
            if not self.tools.prover.prove(obligation, self.facts[obligation.node], effort):
                yield obligation

    def accepts(self, component: Component, effort: Effort = Effort.SMT) -> bool:
        return next(self.failures(component, effort), None) is None

    @cached_property
    def shared_variables(self) -> frozenset[str]:
        return frozenset.intersection(*map(self.product.variables, self.arena.nodes))

    @cached_property
    def changed(self) -> dict[str, None]:
        branches = [branch for t in self.transitions for _, branch, _ in self.arena.inside(t)]
        return dict.fromkeys(name for branch in branches for name in branch.update)

    @cached_property
    def parameters(self) -> list[str]:
        """The variables that the arena reads and never changes."""
        read = relevant_variables(self.transitions, self.facts)
        return sorted((self.shared_variables & read).difference(self.changed))

    @cached_property
    def directions(self) -> list[Poly]:
        """Linear quantities that the arena changes, in both signs, first those in its guards."""
        changed = self.changed
        compared = [form for t in self.transitions for form in t.guard.ranges if form.degree == 1]
        forms = dict.fromkeys([*compared, *map(Poly.variable, changed)])
        moving = [form for form in forms if not form.variables.isdisjoint(changed)]
        return [side for form in moving for side in (form, -form)][:_MAX_DIRECTIONS]
