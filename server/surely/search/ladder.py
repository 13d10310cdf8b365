"""The order in which one goal is attacked: cheap attempts first, proving and refuting in turn.

The number with each rung is the most work that it may take, in thousands of units.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from surely.model.limits import LimitExceeded
from surely.model.program import is_temporary
from surely.model.steps import Layout
from surely.search import layouts
from surely.search.levels import LINEAR, NON_LINEAR_FACTS, QUADRATIC, QUICK, UTMOST, Level
from surely.search.refutation.instances import extreme_instances
from surely.search.workbench import Outcome, Workbench

_PLAIN_SIZE = 60
"""Locations. Larger programs get more work in proportion."""
_SECOND_WIND = 10
_FEW_VALUES, _MANY_VALUES = 12, 2_000

_Action = Callable[[], Outcome]


class Ladder:
    def __init__(self, bench: Workbench) -> None:
        self.bench = bench
        self.unit = 1_000 * max(1, len(bench.program.locations) / _PLAIN_SIZE)
        self.plain = self.base = layouts.plain(bench.program)
        """`base` also pins the flags, once that has turned out to be affordable."""
        self.first_work = 0.0
        """What the first attempt took. A tail takes about as much, so refuting gets a multiple."""
        self.unfinished: list[tuple[float, _Action]] = []

    def climb(self) -> Iterator[Outcome]:
        """The outcome of each rung in turn. Only the first can raise `LimitExceeded`."""
        yield from self._first()
        yield self._refute(min(20 + 2 * self.first_work, 120), self.plain, QUICK)
        if self.bench.tools.options.strategy == "auto":
            yield from self._linear()
            yield from self._finer()
            yield from self._last_resorts()
        else:
            yield from self._as_in_the_paper()

    def _first(self) -> Iterator[Outcome]:
        """Every other rung starts from this attempt, so it is repeated until it is complete."""
        budget = self.bench.tools.budget
        for work in (400, 4_000, math.inf):
            outcome, before = None, budget.spent
            with budget.at_most(work * self.unit):
                outcome = self.bench.prove(self.plain, QUICK)
            self.first_work = (budget.spent - before) / self.unit
            yield outcome
            if self.bench.attempts:
                return

    def _linear(self) -> Iterator[Outcome]:
        flags = self._pinning(_FEW_VALUES)
        is_finite = all(name in flags.pins or is_temporary(name) for name in self.bench.best.focus)
        if is_finite:
            yield self._prove(1_200, flags, QUICK)
            yield self._refute(160, flags, QUICK)
        if self.bench.gave_up_early:
            yield self._prove(1_500, self.plain, QUICK)
        yield self._prove(250, self.plain, LINEAR)
        if flags.pins and not is_finite:
            yield self._prove(300, flags, QUICK)
            yield self._refute(40, flags, QUICK)
        if flags.pins:
            yield self._prove(250, flags, LINEAR)
            self.base = flags if self.bench.latest(flags) else self.plain

    def _finer(self) -> Iterator[Outcome]:
        bench, base = self.bench, self.base
        by_guards = bench.split(base, layouts.guard_splits)
        if by_guards.splits:
            yield self._prove(120, by_guards, QUICK)
        yield self._with_second_wind(150, partial(bench.suggest_equalities, base))
        yield self._prove(300, base, QUADRATIC)
        yield self._refute(min(80 + 4 * self.first_work, 400), base, LINEAR)
        for instance in extreme_instances(bench.best.product):
            yield self._once(100, partial(bench.refute_instance, self.plain, instance))
        counters = self._pinning(_MANY_VALUES)
        if counters.pins - base.pins:
            yield self._prove(300, counters, QUICK)
            yield self._refute(100, counters, QUICK)
        others = (bench.split(base, each) for each in (layouts.sign_splits, layouts.far_splits))
        splits = [layout for layout in (by_guards, *others) if layout.splits]
        for layout in (*splits, replace(base, history=True)):
            yield self._prove(300, layout, NON_LINEAR_FACTS)
            yield self._refute(100, layout, LINEAR)
        yield self._refute(400, base, QUADRATIC)

    def _last_resorts(self) -> Iterator[Outcome]:
        bench, base = self.bench, self.base
        everything = layouts.with_everything_pinned(self.plain, bench.program)
        yield self._once(200, partial(bench.prove, everything, QUICK))
        yield self._once(500, partial(bench.suggest_separators, base))
        yield self._once(2_000, partial(bench.prove, base, UTMOST))
        yield self._refute(1_200, base, NON_LINEAR_FACTS)
        yield from self._second_winds()
        if not bench.latest(everything) and bench.looks_finite(everything):
            yield self._once(3_000, partial(bench.prove, everything, QUICK))
        if (by_guards := bench.split(base, layouts.guard_splits)).splits:
            yield self._once(1_000, partial(bench.prove, by_guards, QUADRATIC))
        for layout in (self._pinning(_MANY_VALUES), everything):
            if bench.is_larger(layout, base):
                yield self._refute(800, layout, LINEAR)

    def _as_in_the_paper(self) -> Iterator[Outcome]:
        """With one invariant for each location and automaton state."""
        bench, plain = self.bench, self.plain
        yield self._prove(400, plain, LINEAR)
        yield self._with_second_wind(150, partial(bench.suggest_equalities, plain))
        yield self._prove(800, plain, QUADRATIC)
        yield self._refute(500, plain, NON_LINEAR_FACTS)
        yield self._once(500, partial(bench.suggest_separators, plain))
        yield self._once(4_000, partial(bench.prove, plain, UTMOST))
        yield from self._second_winds()

    def _pinning(self, values: int) -> Layout:
        facts = self.bench.best.invariants.facts
        return layouts.with_pins(self.plain, self.bench.program, facts, values)

    def _prove(self, work: float, layout: Layout, level: Level) -> Outcome:
        return self._with_second_wind(work, partial(self.bench.prove, layout, level))

    def _refute(self, work: float, layout: Layout, level: Level) -> Outcome:
        return self._once(work, partial(self.bench.refute, layout, level))

    def _with_second_wind(self, work: float, action: _Action) -> Outcome:
        with suppress(LimitExceeded), self.bench.tools.budget.at_most(work * self.unit):
            return action()
        self.unfinished.append((work * _SECOND_WIND, action))
        return None

    def _second_winds(self) -> Iterator[Outcome]:
        return (self._once(work, action) for work, action in self.unfinished)

    def _once(self, work: float, action: _Action) -> Outcome:
        with suppress(LimitExceeded), self.bench.tools.budget.at_most(work * self.unit):
            return action()
        return None
