"""The attempts on one goal so far, and the kinds of attempt that can be made next."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace

from surely.model.automaton import Automaton
from surely.model.constraint import Constraint
from surely.model.instances import Instance
from surely.model.product import INITIAL, Product, Products
from surely.model.program import Program
from surely.model.steps import Layout
from surely.proof.certificate import Proof, Witness
from surely.search import layouts
from surely.search.invariants.candidates import Candidates, Detail
from surely.search.invariants.equalities import equalities
from surely.search.invariants.fixpoint import Invariants, infer
from surely.search.invariants.separators import separators
from surely.search.levels import LINEAR, QUICK, Level
from surely.search.proving import Attempt, attempt, proof_from
from surely.search.refutation.refuter import refute
from surely.search.toolbox import Toolbox

Outcome = Proof | Witness | None

_FIRST_PATIENCE = 120_000
"""The first attempt gives up early on a hard loop, since a finer layout may make it easy."""


@dataclass
class Workbench:
    products: Products
    automaton: Automaton
    goal: int
    """Which conjunct of its property this is."""
    tools: Toolbox
    attempts: list[Attempt] = field(default_factory=list)
    suggested: list[Constraint] = field(default_factory=list)
    """Facts for later attempts to try."""
    gave_up_early: bool = False
    """Whether the first attempt left a loop before trying everything."""
    _invariants: dict[tuple[Product, Detail, int], Invariants] = field(default_factory=dict)

    @property
    def program(self) -> Program:
        return self.products.program

    @property
    def best(self) -> Attempt:
        """The attempt to show when there is no proof: the last on the plainest layout."""
        return self.latest(self.attempts[0].product.layout) or self.attempts[0]

    def looks_finite(self, layout: Layout) -> bool:
        """Whether the nodes so far come from combining values, not from one that runs away."""
        nodes = self._product(layout).nodes
        values = Counter(name for name, _ in {pin for node in nodes for pin in node.pinned})
        return 4 * max(values.values(), default=0) <= len(nodes)

    def latest(self, layout: Layout) -> Attempt | None:
        return next((a for a in reversed(self.attempts) if a.product.layout == layout), None)

    def is_larger(self, layout: Layout, other: Layout) -> bool:
        one, two = self.latest(layout), self.latest(other)
        return bool(one and two and len(one.invariants.facts) > len(two.invariants.facts))

    def split(self, layout: Layout, splitter: layouts.Splitter) -> Layout:
        stuck = self.latest(layout) or self.best
        chosen = splitter(stuck.product, stuck.obstacles)
        return layouts.with_splits(layout, stuck.product, stuck.obstacles, chosen)

    def prove(self, layout: Layout, level: Level) -> Proof | None:
        product = self._product(layout)
        invariants = self._infer(product, level.detail)
        patience = math.inf if self.attempts else _FIRST_PATIENCE
        before = self.tools.budget.spent
        made = attempt(product, invariants, level.reach, self.tools, patience)
        self.gave_up_early |= self.tools.budget.spent - before > patience
        proof = proof_from(made, self.tools)
        self.attempts.append(made)
        return proof

    def refute(self, layout: Layout, level: Level) -> Witness | None:
        stuck = self.latest(layout)
        return refute(stuck, self.goal, level, self.tools) if stuck else None

    def refute_instance(self, layout: Layout, instance: Instance) -> Witness | None:
        products = Products(instance.of(self.program))
        special = Workbench(products, self.automaton, self.goal, self.tools)
        special.prove(layout, QUICK)
        witness = special.refute(layout, LINEAR)
        return replace(witness, instance=instance) if witness else None

    def suggest_equalities(self, layout: Layout) -> None:
        focus, degree = self.attempts[0].focus, self.tools.options.degree
        self.suggested += equalities(self._product(layout), focus, degree, self.tools.budget)

    def suggest_separators(self, layout: Layout) -> None:
        stuck, known = self.latest(layout) or self.best, len(self.suggested)
        for degree in range(1, self.tools.options.degree + 1):
            if len(self.suggested) == known:
                self.suggested.extend(
                    separators(stuck.product, stuck.invariants, stuck.obstacles, degree, self.tools)
                )

    def _infer(self, product: Product, detail: Detail) -> Invariants:
        focus, suggested = (self.attempts[0].focus, self.suggested) if detail else ([], [])
        if (key := (product, detail, len(suggested))) not in self._invariants:
            candidates = Candidates(product, detail, focus, suggested)
            self._invariants[key] = infer(product, INITIAL, (), candidates, self.tools)
        return self._invariants[key]

    def _product(self, layout: Layout) -> Product:
        return self.products.of(self.automaton, layout)
