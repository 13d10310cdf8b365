"""The attempts on one goal so far, and the kinds of attempt that can be made next."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace

from surely.model.automaton import Automaton
from surely.model.constraint import Constraint
from surely.model.product import INITIAL, Product
from surely.model.program import Program
from surely.model.spreading import spread_out, widest_spreads
from surely.model.steps import Layout
from surely.proof.certificate import Proof, Witness
from surely.search import layouts
from surely.search.invariants.candidates import Candidates, Detail
from surely.search.invariants.equalities import equalities
from surely.search.invariants.fixpoint import infer
from surely.search.invariants.separators import separators
from surely.search.proving import Attempt, attempt, proof_from
from surely.search.ranking.blocks import Reach
from surely.search.refutation.refuter import Refuter
from surely.search.toolbox import Toolbox

Outcome = Proof | Witness | None

_FIRST_PATIENCE = 120_000
"""The first attempt gives up early on a hard loop, since a finer layout may make it easy."""
_FINITE_VALUES = 100


@dataclass
class Workbench:
    program: Program
    automaton: Automaton
    goal: int
    """Which conjunct of its property this is."""
    tools: Toolbox
    attempts: list[Attempt] = field(default_factory=list)
    suggested: list[Constraint] = field(default_factory=list)
    """Facts for later attempts to try."""
    products: list[Product] = field(default_factory=list)

    @property
    def best(self) -> Attempt:
        """The attempt to show when there is no proof: the last on the plainest layout."""
        return self.latest(self.attempts[0].product.layout) or self.attempts[0]

    def looks_finite(self, layout: Layout) -> bool:
        """Whether no pinned variable has taken very many values so far."""
        pins = {pin for node in self._product(layout).nodes for pin in node.pinned}
        return max(Counter(name for name, _ in pins).values(), default=0) <= _FINITE_VALUES

    def latest(self, layout: Layout) -> Attempt | None:
        return next((a for a in reversed(self.attempts) if a.product.layout == layout), None)

    def is_larger(self, layout: Layout, other: Layout) -> bool:
        one, two = self.latest(layout), self.latest(other)
        return bool(one and two and len(one.invariants.facts) > len(two.invariants.facts))

    def split(self, layout: Layout, splitter: layouts.Splitter) -> Layout:
        stuck = self.latest(layout) or self.best
        chosen = splitter(stuck.product, stuck.obstacles)
        return layouts.with_splits(layout, stuck.product, stuck.obstacles, chosen)

    def prove(self, layout: Layout, detail: Detail, reach: Reach) -> Proof | None:
        product = self._product(layout)
        focus = self.attempts[0].focus if detail else ()
        candidates = Candidates(product, detail, focus, self.suggested if detail else ())
        invariants = infer(product, INITIAL, (), candidates, self.tools)
        patience = math.inf if self.attempts else _FIRST_PATIENCE
        made = attempt(product, invariants, reach, self.tools, patience)
        proof = proof_from(made, self.tools)
        self.attempts.append(made)
        return proof

    def refute(self, layout: Layout, detail: Detail, reach: Reach) -> Witness | None:
        stuck = self.latest(layout)
        return Refuter(stuck, self.goal, detail, reach, self.tools).witness() if stuck else None

    def refute_by_spreading(self, layout: Layout) -> Witness | None:
        """Give each draw of which only the mean is known a distribution with a large variance."""
        spreads = widest_spreads(self.program)
        if not spreads:
            return None
        wild = Workbench(spread_out(self.program, spreads), self.automaton, self.goal, self.tools)
        wild.prove(layout, Detail.BOUNDS, Reach.BASIC)
        witness = wild.refute(layout, Detail.RELATIONS, Reach.LINEAR)
        return replace(witness, spreads=spreads) if witness else None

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

    def _product(self, layout: Layout) -> Product:
        for product in self.products:
            if product.layout == layout:
                return product
        self.products.append(Product(self.program, self.automaton, layout))
        return self.products[-1]
