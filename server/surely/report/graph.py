"""The places and arrows of a proof, as hovers and the proof view show them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from surely.model.polynomial import Poly
from surely.model.program import START
from surely.model.properties import Goal
from surely.model.steps import Node, Sink, Transition
from surely.proof.certificate import Lazy, Steady
from surely.report import reasons
from surely.report.data import Arrow, BlockView, ComponentView, Graph, Place
from surely.report.outline import Outline, Part
from surely.report.phrasing import Source, state_words

_ENDS: dict[Sink, Literal["holds", "violated", "blocked"]] = {
    Sink.HOLDS: "holds",
    Sink.VIOLATED: "violated",
    Sink.FAULT: "violated",
    Sink.BLOCKED: "blocked",
}


def graph(proofs: Sequence[tuple[Goal, Outline]], source: Source) -> Graph:
    places: list[Place] = []
    arrows: list[Arrow] = []
    components = 0
    for goal, outline in proofs:
        ids = {node: number for number, node in enumerate(outline.argument.invariants, len(places))}
        drawing = _Drawing(goal, outline, source, state_words(goal), ids, components)
        places += map(drawing.place, ids)
        arrows += (arrow for transition in outline.live for arrow in drawing.arrows(transition))
        components += len(outline.parts)
    return Graph(tuple(places), tuple(dict.fromkeys(arrows)))


@dataclass(frozen=True)
class _Drawing:
    goal: Goal
    outline: Outline
    source: Source
    states: Sequence[str]
    ids: dict[Node, int]
    earlier_components: int

    def place(self, node: Node) -> Place:
        outline, source, program = self.outline, self.source, self.source.program
        covered = {s for t in outline.live_at(node) for s in outline.statements(t)} - {START}
        return Place(
            id=self.ids[node],
            span=program.span(node.location),
            covers=tuple(program.span(location) for location in sorted(covered)),
            is_loop=node.location in program.loop_heads and not outline.only_sorts(node),
            goal=self.goal.text,
            state="at the start" if node.location == START else self.states[node.state],
            case=self._case(node),
            invariant=tuple(map(source.formula, outline.facts(node))),
            blocks=tuple(self._blocks(node)),
            reason=reasons.reason(outline, node, source),
        )

    def _case(self, node: Node) -> str:
        """A condition, or else words with their conditions in backticks."""
        source = self.source
        cell = self.outline.product.everything.assuming(node.cell).constraints
        facts = [f"{name} == {value}" for name, value in node.pinned]
        known = source.formula(" and ".join([*facts, *map(repr, cell if node.in_cell else ())]))
        remarks = []
        if node.after >= 0:
            statement = source.program.locations[node.after].statement
            remarks.append(f"the last change was `{source.excerpt(statement)}`")
        if cell and not node.in_cell:
            remarks.append(
                f"the last round began with `{source.formula(' and '.join(map(repr, cell)))}`"
            )
        return ", and ".join([f"`{known}`", *remarks] if known else remarks) if remarks else known

    def _blocks(self, node: Node) -> Iterator[BlockView]:
        pairs = len(self.outline.argument.blocks)
        for pair in range(pairs):
            parts = [part for part in self.outline.parts_at(node) if part.pair == pair]
            views = tuple(self._component(part, node) for part in parts)
            yield BlockView(f"Streett pair {pair + 1} of {pairs}", views)

    def _component(self, part: Part, node: Node) -> ComponentView:
        is_strong = isinstance(part.component, Lazy) and part.component.strong
        return ComponentView(
            number=self.earlier_components + part.number,
            function=self.source.formula(part.function(node)),
            kind="strong"
            if is_strong
            else "steady"
            if isinstance(part.component, Steady)
            else "lazy",
            ranks_here=bool(part.ranked_at(node)),
            role=reasons.role(part, node, self.source),
        )

    def arrows(self, transition: Transition) -> Iterator[Arrow]:
        node, key = transition.source, transition.key
        if transition.guard.assuming(self.outline.argument.invariants[node]).is_empty:
            return
        ranking = [p.number for p in self.outline.parts_at(node) if key in p.ranked_at(node)]
        odds: dict[Node | Sink, Poly] = {}
        for branch in transition.branches:
            odds[branch.target] = odds.get(branch.target, Poly({})) + branch.probability
        guard = [self.source.formula(transition.guard)] if transition.guard.constraints else []
        for target, probability in odds.items():
            end = _ENDS[target] if isinstance(target, Sink) else self.ids.get(target)
            chance = [f"p = {self.source.formula(probability)}"] if len(odds) > 1 else []
            if end is not None:
                yield Arrow(
                    self.ids[node],
                    end,
                    ", ".join(guard + chance),
                    self.earlier_components + ranking[0] if ranking else None,
                    key in self.outline.unranked or end == "violated",
                )
