"""The order in which one goal is attacked: cheap attempts first, proving and refuting in turn."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from surely.model.limits import LimitExceeded
from surely.model.program import is_temporary
from surely.model.steps import Layout
from surely.search import layouts
from surely.search.invariants.candidates import Detail
from surely.search.ranking.blocks import Reach
from surely.search.workbench import Outcome, Workbench

_PLAIN_SIZE = 60
"""Locations. Larger programs get more work in proportion."""
_FIRST_ATTEMPT = (400, 4_000, math.inf)
_SECOND_WIND = 10
_FEW_VALUES, _MANY_VALUES = 12, 2_000


@dataclass(frozen=True)
class Rung:
    work: float
    """The most that it may take, in thousands of units."""
    action: Callable[[], Outcome]
    deserves_more: bool = True
    """Whether to come back to it with more work, if it runs out."""


def climb(bench: Workbench) -> Iterator[Outcome]:
    """The outcome of each rung in turn. Only the first can raise `LimitExceeded`."""
    budget, plain = bench.tools.budget, layouts.plain(bench.program)
    scale = 1_000 * max(1, len(bench.program.locations) / _PLAIN_SIZE)
    for work in _FIRST_ATTEMPT:
        if not bench.attempts:
            outcome: Outcome = None
            with budget.at_most(work * scale):
                outcome = bench.prove(plain, Detail.BOUNDS, Reach.BASIC)
            yield outcome
    unfinished: list[Rung] = []
    is_auto = bench.tools.options.strategy == "auto"
    for rung in (_auto if is_auto else _paper)(bench, plain, unfinished):
        outcome, is_finished = None, False
        with suppress(LimitExceeded), budget.at_most(rung.work * scale):
            outcome, is_finished = rung.action(), True
        if rung.deserves_more and not is_finished:
            unfinished.append(Rung(rung.work * _SECOND_WIND, rung.action, deserves_more=False))
        yield outcome


def _auto(bench: Workbench, plain: Layout, unfinished: list[Rung]) -> Iterator[Rung]:
    def prove(work: float, layout: Layout, detail: Detail, reach: Reach) -> Rung:
        return Rung(work, partial(bench.prove, layout, detail, reach))

    def refute(work: float, layout: Layout, detail: Detail, reach: Reach) -> Rung:
        return Rung(work, partial(bench.refute, layout, detail, reach), deserves_more=False)

    yield refute(30, plain, Detail.BOUNDS, Reach.BASIC)
    flags = layouts.with_pins(plain, bench.program, bench.best.invariants.facts, _FEW_VALUES)
    related = [prove(1_500, plain, Detail.BOUNDS, Reach.BASIC)] if bench.gave_up_early else []
    related.append(prove(250, plain, Detail.RELATIONS, Reach.LINEAR))
    pinned = [
        prove(300, flags, Detail.BOUNDS, Reach.BASIC),
        refute(40, flags, Detail.BOUNDS, Reach.BASIC),
    ]
    if flags.pins.issuperset(name for name in bench.best.focus if not is_temporary(name)):
        yield from (replace(rung, work=4 * rung.work) for rung in pinned)
        yield from related
    else:
        yield from related + (pinned if flags.pins else [])
    yield from [prove(250, flags, Detail.RELATIONS, Reach.LINEAR)] if flags.pins else []
    base = flags if bench.latest(flags) else plain
    by_guards = bench.split(base, layouts.guard_splits)
    yield from [prove(120, by_guards, Detail.BOUNDS, Reach.BASIC)] if by_guards.splits else []
    yield refute(80, base, Detail.RELATIONS, Reach.LINEAR)
    yield Rung(150, partial(bench.suggest_equalities, base))
    yield prove(300, base, Detail.POLYNOMIALS, Reach.QUADRATIC)
    counters = layouts.with_pins(plain, bench.program, bench.best.invariants.facts, _MANY_VALUES)
    if counters.pins - flags.pins:
        yield prove(300, counters, Detail.BOUNDS, Reach.BASIC)
        yield refute(100, counters, Detail.BOUNDS, Reach.BASIC)
    by_signs = bench.split(base, layouts.sign_splits)
    by_distance = bench.split(base, layouts.far_splits)
    finer = [each for each in (by_guards, by_signs, by_distance) if each.splits]
    for layout in (*finer, replace(base, history=True)):
        yield prove(300, layout, Detail.POLYNOMIALS, Reach.LINEAR)
        yield refute(100, layout, Detail.RELATIONS, Reach.LINEAR)
    yield refute(400, base, Detail.POLYNOMIALS, Reach.QUADRATIC)
    yield Rung(200, partial(bench.refute_by_spreading, plain), deserves_more=False)
    everything = layouts.with_everything_pinned(plain, bench.program)
    yield Rung(
        200, partial(bench.prove, everything, Detail.BOUNDS, Reach.BASIC), deserves_more=False
    )
    yield Rung(500, partial(bench.suggest_separators, base), deserves_more=False)
    yield replace(prove(2_000, base, Detail.SMT, Reach.CUBIC), deserves_more=False)
    yield refute(1_200, base, Detail.POLYNOMIALS, Reach.LINEAR)
    yield from list(unfinished)
    if not bench.latest(everything) and bench.looks_finite(everything):
        yield prove(3_000, everything, Detail.BOUNDS, Reach.BASIC)
    for layout in finer[:1]:
        yield prove(1_000, layout, Detail.POLYNOMIALS, Reach.QUADRATIC)
    for layout in (counters, everything):
        if bench.is_larger(layout, base):
            yield refute(800, layout, Detail.RELATIONS, Reach.LINEAR)


def _paper(bench: Workbench, plain: Layout, unfinished: list[Rung]) -> Iterator[Rung]:
    """One invariant for each location and automaton state, as in the paper."""
    yield Rung(30, partial(bench.refute, plain, Detail.BOUNDS, Reach.BASIC), deserves_more=False)
    yield Rung(400, partial(bench.prove, plain, Detail.RELATIONS, Reach.LINEAR))
    yield Rung(150, partial(bench.suggest_equalities, plain))
    yield Rung(800, partial(bench.prove, plain, Detail.POLYNOMIALS, Reach.QUADRATIC))
    yield Rung(500, partial(bench.refute, plain, Detail.POLYNOMIALS, Reach.LINEAR), False)
    yield Rung(500, partial(bench.suggest_separators, plain), deserves_more=False)
    yield Rung(4_000, partial(bench.prove, plain, Detail.SMT, Reach.CUBIC), deserves_more=False)
    yield from list(unfinished)
