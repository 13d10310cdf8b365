"""The order in which one goal is attacked: cheap attempts first, proving and refuting in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from surely.model.automaton import Automaton
from surely.model.constraint import Constraint
from surely.model.limits import LimitExceeded
from surely.model.product import INITIAL, Product
from surely.model.program import Program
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
Rung = tuple[float, Callable[[], Outcome]]
"""The work that it may take, in thousands of units, and what it does."""

_PLAIN_SIZE = 60
"""Locations. Larger programs get more work in proportion."""


@dataclass
class Ladder:
    program: Program
    automaton: Automaton
    goal: int
    """Which conjunct of its property this is."""
    tools: Toolbox
    attempts: list[Attempt] = field(default_factory=list)
    suggested: list[Constraint] = field(default_factory=list)
    _products: list[Product] = field(default_factory=list)

    def climb(self) -> Iterator[Outcome]:
        """The outcome of each rung. Only the first can raise `LimitExceeded`."""
        plain = layouts.plain(self.program)
        yield self.prove(plain, Detail.BOUNDS, Reach.BASIC)
        is_auto = self.tools.options.strategy == "auto"
        scale = 1_000 * max(1, len(self.program.locations) / _PLAIN_SIZE)
        for work, rung in self._rungs(plain) if is_auto else self._paper_rungs(plain):
            outcome = None
            with suppress(LimitExceeded), self.tools.budget.at_most(work * scale):
                outcome = rung()
            yield outcome

    def _rungs(self, plain: Layout) -> Iterator[Rung]:
        prove, refute, split = self.prove, self.refute, self.split
        flags = layouts.with_flags_pinned(plain, self.program)
        pinned = layouts.with_everything_pinned(plain, self.program)
        yield 60, partial(refute, plain, Detail.BOUNDS, Reach.BASIC)
        yield 1_000, partial(prove, plain, Detail.RELATIONS, Reach.LINEAR)
        if flags.pins:
            yield 1_000, partial(prove, flags, Detail.RELATIONS, Reach.LINEAR)
        base = flags if flags.pins and self._latest(flags) else plain
        yield 300, partial(refute, base, Detail.RELATIONS, Reach.LINEAR)
        yield 300, partial(prove, pinned, Detail.BOUNDS, Reach.BASIC)
        yield 200, partial(refute, pinned, Detail.BOUNDS, Reach.BASIC)
        yield 300, partial(self.suggest_equalities, base)
        yield 1_500, partial(prove, base, Detail.POLYNOMIALS, Reach.QUADRATIC)
        yield 1_000, partial(split, base, layouts.guard_splits, Detail.RELATIONS, Reach.LINEAR)
        yield 1_000, partial(split, base, layouts.sign_splits, Detail.POLYNOMIALS, Reach.LINEAR)
        yield 1_000, partial(prove, replace(base, history=True), Detail.POLYNOMIALS, Reach.LINEAR)
        yield 1_500, partial(refute, base, Detail.POLYNOMIALS, Reach.QUADRATIC)
        yield 1_000, partial(self.suggest_separators, base)
        yield 3_000, partial(prove, base, Detail.SMT, Reach.CUBIC)
        if not self._latest(pinned):
            yield 2_000, partial(prove, pinned, Detail.BOUNDS, Reach.BASIC)
            yield 1_000, partial(refute, pinned, Detail.BOUNDS, Reach.BASIC)

    def _paper_rungs(self, plain: Layout) -> Iterator[Rung]:
        """One invariant for each location and automaton state, as in the paper."""
        yield 60, partial(self.refute, plain, Detail.BOUNDS, Reach.BASIC)
        yield 2_000, partial(self.prove, plain, Detail.RELATIONS, Reach.LINEAR)
        yield 300, partial(self.suggest_equalities, plain)
        yield 4_000, partial(self.prove, plain, Detail.POLYNOMIALS, Reach.QUADRATIC)
        yield 1_000, partial(self.refute, plain, Detail.POLYNOMIALS, Reach.LINEAR)
        yield 1_000, partial(self.suggest_separators, plain)
        yield 8_000, partial(self.prove, plain, Detail.SMT, Reach.CUBIC)

    def prove(self, layout: Layout, detail: Detail, reach: Reach) -> Outcome:
        product = self._product(layout)
        focus = self.attempts[0].focus if detail else ()
        candidates = Candidates(product, detail, focus, self.suggested if detail else ())
        invariants = infer(product, INITIAL, (), candidates, self.tools)
        self.attempts.append(attempt(product, invariants, reach, self.tools))
        return proof_from(self.attempts[-1], self.tools)

    def split(
        self, layout: Layout, splits: layouts.Splitter, detail: Detail, reach: Reach
    ) -> Outcome:
        stuck = self._latest(layout) or self.attempts[0]
        chosen = splits(stuck.product, stuck.obstacles)
        finer = layouts.with_splits(layout, stuck.product, stuck.obstacles, chosen)
        return self.prove(finer, detail, reach) if finer.splits else None

    def refute(self, layout: Layout, detail: Detail, reach: Reach) -> Outcome:
        stuck = self._latest(layout)
        if stuck is None:
            return None
        refuter = Refuter(stuck, self.goal, detail, reach, self.tools)
        return refuter.witness(
            self.tools.budget.work_left / (1 + bool(stuck.unsafe and stuck.stuck))
        )

    def suggest_equalities(self, layout: Layout) -> Outcome:
        focus, degree = self.attempts[0].focus, self.tools.options.degree
        self.suggested += equalities(self._product(layout), focus, degree, self.tools.budget)
        return None

    def suggest_separators(self, layout: Layout) -> Outcome:
        stuck = self._latest(layout) or self.attempts[0]
        for degree in range(1, self.tools.options.degree + 1):
            found = separators(stuck.product, stuck.invariants, stuck.obstacles, degree, self.tools)
            known = len(self.suggested)
            self.suggested.extend(found)
            if len(self.suggested) > known:
                break
        return None

    @property
    def best(self) -> Attempt:
        """The attempt to show when there is no proof: the last on the plainest layout."""
        return self._latest(self.attempts[0].product.layout) or self.attempts[0]

    def _latest(self, layout: Layout) -> Attempt | None:
        return next((a for a in reversed(self.attempts) if a.product.layout == layout), None)

    def _product(self, layout: Layout) -> Product:
        known: Sequence[Product] = [each for each in self._products if each.layout == layout]
        if not known:
            self._products.append(Product(self.program, self.automaton, layout))
        return known[0] if known else self._products[-1]
