"""A proof, whole or partial, laid out again over its product so that it can be explained."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from surely.model.constraint import Constraint, compare
from surely.model.graphs import strong_components
from surely.model.polynomial import Poly, Rational
from surely.model.product import Product
from surely.model.steps import Branch, Key, Node, Sink, Transition, visits
from surely.proof.arenas import Arena, Ranking, applied, arenas, streett_pair
from surely.proof.certificate import Argument, Component, Exit


@dataclass(frozen=True)
class Part:
    """One component, with its number and the arena that it works on."""

    number: int
    pair: int
    arena: Arena
    component: Component

    @cached_property
    def scale(self) -> Rational:
        """Dividing by this gives the smallest coefficients. It changes only the size of a step."""
        polys = [] if isinstance(self.component, Exit) else self.component.functions.values()
        sizes = [abs(poly.normal_form[0]) for poly in polys if not poly.is_constant]
        return min(
            [Rational(1), *sizes[:8]],
            key=lambda size: sum(len(repr(p * (1 / size))) for p in polys),
        )

    def function(self, node: Node) -> Poly:
        if isinstance(self.component, Exit):
            return Poly.constant(1)
        return self.component.functions.get(node, Poly({})) * (1 / self.scale)

    def ranked_at(self, node: Node) -> list[Key]:
        return self._ranked_by_node.get(node, [])

    @cached_property
    def _ranked_by_node(self) -> dict[Node, list[Key]]:
        found: dict[Node, list[Key]] = {}
        for key in self.component.ranked:
            found.setdefault(key[0], []).append(key)
        return found


@dataclass(frozen=True)
class Outline:
    product: Product
    argument: Argument

    def facts(self, node: Node) -> tuple[Constraint, ...]:
        """The invariant, with bounds that meet as equations."""
        return self.product.everything.assuming(self.argument.invariants[node]).constraints

    def common_facts(self, nodes: Sequence[Node]) -> tuple[Constraint, ...]:
        first, *others = [self.argument.invariants[node] for node in nodes] or [()]
        shared = (fact for fact in first if all(fact in facts for facts in others))
        return self.product.everything.assuming(shared).constraints

    def live_at(self, node: Node) -> list[Transition]:
        return [t for t in self.product.transitions(node) if t.key in self.argument.live]

    @cached_property
    def live(self) -> list[Transition]:
        return [t for node in self.argument.invariants for t in self.live_at(node)]

    @cached_property
    def rankings(self) -> list[Ranking]:
        return [
            applied(block, arenas(self.live, streett_pair(pair), self.argument.uses_leaving_rule))
            for pair, block in enumerate(self.argument.blocks)
        ]

    @cached_property
    def parts(self) -> list[Part]:
        steps = [(pair, *step) for pair, each in enumerate(self.rankings) for step in each.steps]
        return [Part(number, *step) for number, step in enumerate(steps, 1)]

    def parts_at(self, node: Node) -> list[Part]:
        return self._parts_by_node.get(node, [])

    @cached_property
    def _parts_by_node(self) -> dict[Node, list[Part]]:
        found: dict[Node, list[Part]] = {}
        for part in self.parts:
            for node in part.arena.nodes:
                found.setdefault(node, []).append(part)
        return found

    @cached_property
    def stuck(self) -> list[Arena]:
        return [arena for ranking in self.rankings for arena in ranking.stuck]

    @cached_property
    def unranked(self) -> set[Key]:
        return {key for arena in self.stuck for key in arena.transitions}

    @cached_property
    def unsafe(self) -> list[tuple[Transition, Branch]]:
        """The branches into a violation or a fault that are not ruled out."""
        bad = (Sink.VIOLATED, Sink.FAULT)
        return [
            (t, b)
            for t in self.live
            for b in t.branches
            if b.target in bad and not self._is_void(t, b)
        ]

    def _is_void(self, transition: Transition, branch: Branch) -> bool:
        if branch.is_sure:
            return False
        states = transition.guard.assuming(self.argument.invariants[transition.source])
        return states.assuming([compare(branch.probability, ">")]).is_empty

    @cached_property
    def cyclic(self) -> set[Node]:
        links = [(t.source, target) for t in self.live for _, _, target in t.onward()]
        component = strong_components(links)
        return {source for source, target in links if component[source] == component[target]}

    @cached_property
    def left_by_chance(self) -> set[Node]:
        """The nodes that would need a component, were it not for the leaving rule."""
        pairs = map(streett_pair, range(len(self.argument.blocks)))
        return {
            n for pair in pairs for arena in arenas(self.live, pair, False) for n in arena.nodes
        }

    def only_sorts(self, node: Node) -> bool:
        """Whether the node does nothing but pass a state on to the node for its case."""
        branches = (branch for t in self.product.transitions(node) for branch in t.branches)
        return bool(self.product.transitions(node)) and all(b.trails == (None,) for b in branches)

    def statements(self, transition: Transition) -> Iterator[int]:
        """The locations of the statements that the transition can run."""
        program = self.product.program
        for branch in transition.branches:
            for trail in branch.trails:
                yield from (program.locations[v.location].statement for v in visits(trail))
            if isinstance(branch.target, Sink):
                yield program.locations[branch.stop].statement

    def head(self, arena: Arena) -> int:
        """The location of the outermost loop that the arena goes round."""
        locations = {node.location for node in arena.nodes}
        return min(locations & self.product.program.loop_heads or locations)
