"""Runs a product on bounds instead of values, until the bounds at every node stop changing."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from surely.model.constraint import Constraint, compare
from surely.model.cube import Cube
from surely.model.polynomial import Poly, Rational
from surely.model.product import Product
from surely.model.steps import Branch, Key, Node, Sink, Transition
from surely.proof.arguments import preserves
from surely.proof.obligations import taking
from surely.search.arithmetic.bounds import Bound, by_intervals
from surely.search.arithmetic.prover import Effort
from surely.search.invariants.candidates import Candidates
from surely.search.toolbox import Toolbox

_EXACT_ROUNDS = 2
_MAX_ROUNDS = 12
_MAX_BITS = 64
_MAX_TERMS = {False: 12, True: 80}
"""Of a non-linear polynomial that is worth bounding, by whether products are in use."""


@dataclass(frozen=True)
class Invariants:
    """What the search believes about a product. Only the checker's word on it counts."""

    facts: Mapping[Node, tuple[Constraint, ...]]
    live: Sequence[Transition]
    sinks: Sequence[tuple[Transition, Branch]]
    """The branches into sinks that could not be ruled out."""

    def premise(self, transition: Transition) -> Cube:
        return transition.guard.assuming(self.facts[transition.source])

    def reaching(self, *sinks: Sink) -> list[tuple[Transition, Branch]]:
        return [(transition, branch) for transition, branch in self.sinks if branch.target in sinks]


@dataclass
class _Knowledge:
    """About one node. Both only ever get weaker."""

    bounds: dict[Poly, Bound]
    """Lower bounds on forms and on their negations."""
    guesses: list[Constraint]
    steps: dict[Poly, list[Rational]] = field(default_factory=dict)
    """How far each bound has moved, each time that it moved round a loop."""
    widened: set[Poly] = field(default_factory=set)

    def facts(self) -> list[Constraint]:
        bounds = (compare(p, ">" if b.strict else ">=", b.value) for p, b in self.bounds.items())
        return [*bounds, *self.guesses]


def infer(
    product: Product,
    start: Node,
    start_facts: Iterable[Constraint],
    candidates: Candidates,
    tools: Toolbox,
    transitions: Callable[[Node], Sequence[Transition]] | None = None,
) -> Invariants:
    """`transitions` restricts the scheduler."""
    return _Fixpoint(product, candidates, tools, transitions or product.transitions).run(
        start, product.everything.assuming(start_facts)
    )


@dataclass
class _Fixpoint:
    product: Product
    candidates: Candidates
    tools: Toolbox
    transitions: Callable[[Node], Sequence[Transition]]
    known: dict[Node, _Knowledge] = field(default_factory=dict)
    live: dict[Key, Transition] = field(default_factory=dict)
    sinks: dict[Branch, Transition] = field(default_factory=dict)

    def run(self, start: Node, states: Cube) -> Invariants:
        bounds = {p: self.lower(p, states) for p in self.candidates.directions(start)}
        guesses = [guess for guess in self.candidates.guesses(start) if states.decide(guess)]
        self.known[start] = _Knowledge({p: b for p, b in bounds.items() if b}, guesses)
        ticket = count()
        queue, queued = [((0, 0), next(ticket), start)], {start}
        while queue:
            *_, node = heapq.heappop(queue)
            queued.remove(node)
            moves, changed = self.product.moves, self.visit(node)
            self.tools.budget.spend(35 * (self.product.moves - moves))
            for target in changed:
                if target not in queued:
                    queued.add(target)
                    order = self.product.program.order(target.location)
                    heapq.heappush(queue, (order, next(ticket), target))
        facts = {node: self.essential(knowledge) for node, knowledge in self.known.items()}
        live = [t for node in facts for t in self.transitions(node) if t.key in self.live]
        return Invariants(facts, live, [(t, branch) for branch, t in self.sinks.items()])

    def visit(self, node: Node) -> list[Node]:
        """Push what is known of the node along its transitions. Returns the nodes that changed."""
        knowledge, changed = self.known[node], []
        knowledge.widened.clear()
        facts = self.essential(knowledge)
        for transition in self.transitions(node):
            self.tools.budget.spend(100 + 10 * len(facts))
            premise = transition.guard.assuming(facts)
            if transition.key not in self.live and self.is_empty(premise, transition):
                continue
            self.live[transition.key] = transition
            for branch in transition.branches:
                states = premise
                if not branch.is_sure:
                    states = premise.assuming([compare(branch.probability, ">")])
                    if self.is_empty(states, transition, branch.probability):
                        continue
                if isinstance(branch.target, Sink):
                    self.sinks[branch] = transition
                elif self.flow(transition, branch, branch.target, facts, states):
                    changed.append(branch.target)
        return changed

    def is_empty(self, states: Cube, transition: Transition, *more: Poly) -> bool:
        subjects = [*transition.guard.ranges, *more]
        return bool(self.tools.prover.refute(states, subjects, self.candidates.effort))

    def flow(
        self,
        transition: Transition,
        branch: Branch,
        target: Node,
        facts: Sequence[Constraint],
        states: Cube,
    ) -> bool:
        draws = self.product.program.draws
        read = Poly({(n,): Rational(1) for n in branch.reads})
        states = states.assuming(taking(transition, branch, read, draws).constraints)

        def survives(guess: Constraint) -> bool:
            obligation = preserves(transition, branch, guess, draws)
            return bool(
                self.tools.prover.prove(obligation, facts, self.candidates.effort_for(guess))
            )

        knowledge = self.known.get(target)
        if knowledge is None:
            directions = self.candidates.directions(target)
            bounds = {p: self.rounded(p, self.after(p, branch, states, None)) for p in directions}
            guesses = list(filter(survives, self.candidates.guesses(target)))
            self.known[target] = _Knowledge({p: b for p, b in bounds.items() if b}, guesses)
            return True
        guesses = list(filter(survives, knowledge.guesses))
        changed, knowledge.guesses = len(guesses) < len(knowledge.guesses), guesses
        order = self.product.program.order
        goes_back = order(target.location) <= order(transition.source.location)
        for direction, old in list(knowledge.bounds.items()):
            new = self.rounded(direction, self.after(direction, branch, states, old))
            if new is not None and new >= old:
                continue
            changed = True
            if new is not None and goes_back and target.location in self.product.program.loop_heads:
                new = self.widened(knowledge, direction, old, new)
            if new is None:
                del knowledge.bounds[direction]
            else:
                knowledge.bounds[direction] = new
        return changed

    def after(
        self, direction: Poly, branch: Branch, states: Cube, enough: Bound | None
    ) -> Bound | None:
        """A bound on the direction after the branch; no better than `enough` is needed."""
        poly = direction.substitute(branch.update)
        if enough is not None and (quick := _at_a_glance(poly, states)) and quick >= enough:
            return quick
        return self.lower(poly, states)

    def lower(self, poly: Poly, states: Cube) -> Bound | None:
        thorough = self.candidates.effort >= Effort.PRODUCTS
        if poly.degree > 1 and len(poly.terms) > _MAX_TERMS[thorough]:
            return None
        return self.tools.bounds.lower(poly, states, thorough)

    def rounded(self, direction: Poly, bound: Bound | None) -> Bound | None:
        if bound is None:
            return None
        if direction.variables <= self.product.program.integers:
            whole = bound.value.floor() + 1 if bound.strict else bound.value.ceil()
            bound = Bound(Rational(whole), False)
        if bound.value.height_bits() > _MAX_BITS:
            bound = Bound(Rational(bound.value.floor()), bound.strict)
        return bound if bound.value.height_bits() <= _MAX_BITS else None

    def widened(
        self, knowledge: _Knowledge, direction: Poly, old: Bound, new: Bound
    ) -> Bound | None:
        """Follow a moving bound at first, then jump to the next value that the program mentions.

        After each jump it may settle once, since a step can overshoot a guard.
        """
        steps = knowledge.steps.setdefault(direction, [])
        if direction not in knowledge.widened:
            knowledge.widened.add(direction)
            steps.append(old.value - new.value)
        if len(steps) > _MAX_ROUNDS:
            return None
        if len(steps) < _EXACT_ROUNDS or (len(steps) % 2 and len(steps) > _EXACT_ROUNDS):
            return new
        stops = self.candidates.thresholds(direction)
        if len(steps) == _EXACT_ROUNDS and 0 < steps[1] < steps[0]:
            # The bound of a contraction converges like a geometric series.
            ratio = steps[1] / steps[0]
            stops = [*stops, Bound(new.value - steps[1] * ratio / (1 - ratio), False)]
        return max((stop for stop in stops if stop <= new), default=None)

    def essential(self, knowledge: _Knowledge) -> tuple[Constraint, ...]:
        """The facts, without those that follow from the variables' own bounds."""
        cube = self.product.everything.assuming(knowledge.facts())

        def follows(fact: Constraint) -> bool:
            if fact.form.degree > 1 or len(fact.form.terms) < 2 or fact.relation == "!=":
                return False
            sides = [fact.slack, -fact.slack] if fact.relation == "==" else [fact.slack]
            bounds = (by_intervals(side, cube) for side in sides)
            return all(b is not None and b >= Bound(Rational(0), fact.is_strict) for b in bounds)

        return tuple(fact for fact in cube.constraints if not follows(fact))


def _at_a_glance(poly: Poly, cube: Cube) -> Bound | None:
    scale, form = poly.normal_form
    known = cube.range_of(form)
    if end := known.lower if scale > 0 else known.upper:
        return Bound(scale * end.bound + poly.offset, end.is_strict)
    return by_intervals(poly, cube) if poly.degree <= 1 else None
