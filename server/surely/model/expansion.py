"""The large steps from one node of the product.

A step is found by running the program and the automaton symbolically. The automaton reads every
state on the way, so a step hides nothing from it. A step ends wherever a guard would read one of
its draws, and wherever the scheduler would choose after one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from surely.model.automaton import ACCEPTS_ALL, ACCEPTS_NONE, Automaton
from surely.model.constraint import Condition, Constraint, compare, evaluate, substitute
from surely.model.cube import Cube
from surely.model.distributions import support
from surely.model.limits import MAX_CASES, LimitExceeded
from surely.model.ltl import Marks
from surely.model.polynomial import Poly
from surely.model.program import (
    BLOCKED,
    FAULT,
    Assign,
    Choose,
    Draw,
    End,
    Flip,
    Pick,
    Program,
    Test,
    symbol_of,
)
from surely.model.steps import Branch, Layout, Node, Sink, Transition, Visit

# A step ends early rather than grow past these. Certificates name transitions by position, so
# changing one changes the certificate format.
_MAX_SPLITS = 8
_MAX_SPLITS_AFTER_DRAW = 4
_MAX_BRANCHES = 64
_MAX_DEGREE = 4
_MAX_PINNED_VALUES = 12
_LARGEST_PIN = 1_000_000

_ONE = Poly.constant(1)
_VERDICTS = {ACCEPTS_ALL: Sink.HOLDS, ACCEPTS_NONE: Sink.VIOLATED}
_STOPS = {BLOCKED: Sink.BLOCKED, FAULT: Sink.FAULT}


class _Thread(NamedTuple):
    """One branch of a step, part of the way."""

    location: int
    state: int
    values: Mapping[str, Poly]
    probability: Poly = _ONE
    marks: Marks = Marks()
    trail: Visit | None = None
    has_drawn: bool = False
    after: int = -1
    must_stop: bool = False


class _Case(NamedTuple):
    """One transition, part of the way."""

    guard: Cube
    running: tuple[_Thread, ...]
    finished: tuple[Branch, ...] = ()
    picks: tuple[str, ...] = ()
    splits: int = 0
    late_splits: int = 0

    def continuing(self, *threads: _Thread) -> _Case:
        return self._replace(running=(*threads, *self.running[1:]))

    def finishing(self, branch: Branch) -> _Case:
        return self._replace(running=self.running[1:], finished=(*self.finished, branch))


@dataclass
class _Undecided(Exception):
    constraint: Constraint
    counts: bool = True
    """Whether splitting on it counts towards the size of the step."""


@dataclass
class Expansion:
    program: Program
    automaton: Automaton
    layout: Layout
    live: list[frozenset[str]]
    source: Node
    found: list[Transition] = field(default_factory=list)
    moves: int = 0
    answers: dict[int, tuple[Cube, Mapping[str, Poly], bool | None]] = field(default_factory=dict)

    def transitions(self) -> tuple[Transition, ...]:
        source = self.source
        values = {name: Poly.constant(value) for name, value in source.pinned}
        cell = [c.substitute(values) for c in source.cell] if source.in_cell else []
        thread = _Thread(source.location, source.state, values, after=source.after)
        # A node that is not yet in a cell of its location does nothing but find one.
        unsorted = not source.in_cell and bool(self.splits_at(source.location))
        first = _Case(
            Cube.everything(self.program.integers).assuming(cell),
            (thread._replace(must_stop=unsorted),),
        )
        pending = [] if first.guard.is_empty else [first]
        while pending:
            case = pending.pop()
            if case.running:
                pending.extend(reversed(self.advance(case)))
            else:
                key = (source, len(self.found))
                self.found.append(Transition(key, case.guard, case.picks, _merged(case.finished)))
            if len(self.found) + len(pending) > MAX_CASES:
                raise LimitExceeded("cases of the guards at one place", MAX_CASES)
        return tuple(self.found)

    def is_cut(self, location: int) -> bool:
        cuts = (self.program.loop_heads, self.layout.cuts, self.layout.splits)
        return any(location in locations for locations in cuts)

    def splits_at(self, location: int) -> list[Constraint]:
        splits = self.layout.splits.get(location, ())
        return [split for split in splits if split.form.variables <= self.live[location]]

    def advance(self, case: _Case) -> list[_Case]:
        self.moves += 1
        thread = case.running[0]
        stops = thread.must_stop or (bool(thread.trail) and self.is_cut(thread.location))
        try:
            return [case.finishing(self.arrive(case, thread))] if stops else self.run(case, thread)
        except _Undecided as undecided:
            if undecided.counts:
                if not self.may_split(case, thread, undecided.constraint):
                    return [case.continuing(thread._replace(must_stop=True))]
                late_splits = case.late_splits + thread.has_drawn
                case = case._replace(splits=case.splits + 1, late_splits=late_splits)
            return [case._replace(guard=guard) for guard in case.guard.split(undecided.constraint)]

    def may_split(self, case: _Case, thread: _Thread, constraint: Constraint) -> bool:
        """Whether the guard can take on a question that the thread has met."""
        if not thread.trail:
            return True
        if any(name in self.program.draws for name in constraint.form.variables):
            return False
        return case.splits < _MAX_SPLITS and case.late_splits < _MAX_SPLITS_AFTER_DRAW

    def run(self, case: _Case, thread: _Thread) -> list[_Case]:
        """Let the automaton read the thread's location, then run the action there."""
        program, here = self.program, thread.location
        action = program.locations[here].action
        if thread.trail and self.ends_before(case, thread):
            return [case.continuing(thread._replace(must_stop=True))]
        if program.is_visible(here):
            thread = self.read(case, thread)
            if thread.state in _VERDICTS:
                return [case.finishing(_sunk(thread, _VERDICTS[thread.state]))]

        def go(target: int, outcome: int = 0, changes: Mapping[str, Poly] | None = None) -> _Thread:
            values = {**thread.values, **changes} if changes else thread.values
            trail = Visit(here, outcome, values, thread.trail)
            return thread._replace(location=target, values=values, trail=trail)

        match action:
            case Assign(values, target):
                live = self.live[target]
                changes = {n: p.substitute(thread.values) for n, p in values.items() if n in live}
                moved = go(target, 0, changes)
                remembers = self.layout.history and changes
                return [case.continuing(moved._replace(after=here) if remembers else moved)]
            case Draw(name, _, target) if name in self.live[target]:
                moved = go(target, 0, {name: Poly.variable(symbol_of(name))})
                return [case.continuing(moved._replace(has_drawn=True))]
            case Draw(_, _, target):
                return [case.continuing(go(target))]
            case Flip(outcomes):
                chances = [chance.substitute(thread.values) for chance, _ in outcomes]
                threads = [
                    go(target, index)._replace(
                        probability=thread.probability * chance,
                        has_drawn=thread.has_drawn or chance != _ONE,
                    )
                    for index, (chance, (_, target)) in enumerate(
                        zip(chances, outcomes, strict=True)
                    )
                    if chance
                ]
                return [case.continuing(*threads)]
            case Test(condition, yes, no):
                moved = go(yes) if self.holds(case, thread, condition) else go(no, 1)
                if moved.location in _STOPS:
                    return [case.finishing(_sunk(moved, _STOPS[moved.location], here))]
                return [case.continuing(moved)]
            case Pick(name, allowed, target):
                moved = go(target, 0, {name: Poly.variable(symbol_of(name))})
                picked = case._replace(picks=(*case.picks, symbol_of(name)))
                return list(_guarded(picked, moved, allowed))
            case Choose(arms):
                return [
                    guarded
                    for index, (condition, target) in enumerate(arms)
                    for guarded in _guarded(case, go(target, index), condition)
                ]
            case End():
                return [case.finishing(_sunk(thread, self.verdict_at_rest(case, thread)))]

    def ends_before(self, case: _Case, thread: _Thread) -> bool:
        program = self.program
        match program.locations[thread.location].action:
            case Choose() | Pick():
                return thread.has_drawn or case.splits >= _MAX_SPLITS
            case Flip(outcomes):
                chances = (chance.substitute(thread.values) for chance, _ in outcomes)
                if any(name in program.draws for chance in chances for name in chance.variables):
                    return True
                return len(case.running) + len(case.finished) + len(outcomes) > _MAX_BRANCHES
            case Assign(values, _):
                return any(_composes_steeply(poly, thread.values) for poly in values.values())
        return False

    def holds(self, case: _Case, thread: _Thread, condition: Condition) -> bool:
        truth = evaluate(condition, thread.location, partial(self.decide_now, case, thread))
        if isinstance(truth, Constraint):
            raise _Undecided(truth.substitute(thread.values))
        return truth

    def decide_now(self, case: _Case, thread: _Thread, constraint: Constraint) -> bool | None:
        """The automaton asks the same of every statement, so its last answers are kept."""
        guard, values, truth = self.answers.get(id(constraint), (None, None, None))
        if guard is not case.guard or values is not thread.values:
            truth = self.decide(case, constraint.substitute(thread.values))
            self.answers[id(constraint)] = case.guard, thread.values, truth
        return truth

    def decide(self, case: _Case, constraint: Constraint) -> bool | None:
        """By the guard, or for a single draw, by its support."""
        draws, names = self.program.draws, constraint.form.variables
        if len(names) == 1 and (symbol := min(names)) in draws:
            return case.guard.assuming(support(symbol, draws[symbol])).decide(constraint)
        return case.guard.decide(constraint)

    def read(self, case: _Case, thread: _Thread) -> _Thread:
        edge = self.automaton.read(thread.state, lambda c: self.holds(case, thread, c))
        return thread._replace(state=edge.target, marks=thread.marks.union(edge.marks))

    def verdict_at_rest(self, case: _Case, thread: _Thread) -> Sink:
        """The final state repeats for ever, so the automaton runs into a cycle."""
        seen = set()
        while thread.state not in seen and thread.state not in _VERDICTS:
            seen.add(thread.state)
            thread = self.read(case, thread)
        if thread.state in _VERDICTS:
            return _VERDICTS[thread.state]
        cycle = self.read(case, thread._replace(marks=Marks()))
        while cycle.state != thread.state:
            cycle = self.read(case, cycle)
        return Sink.VIOLATED if cycle.marks.fin & ~cycle.marks.inf else Sink.HOLDS

    def arrive(self, case: _Case, thread: _Thread) -> Branch:
        live = self.live[thread.location]
        pinned = {
            name: value
            for name in sorted(self.layout.pins & live)
            if (value := self.pinned_value(case, thread, name)) is not None
        }
        cell = self.cell(case, thread)
        target = Node(
            thread.location,
            thread.state,
            tuple(pinned.items()),
            cell or self.source.cell,
            bool(cell),
            thread.after,
        )
        update = {n: poly for n, poly in thread.values.items() if n in live and n not in pinned}
        return Branch(
            thread.probability, target, update, thread.marks, (thread.trail,), thread.location
        )

    def pinned_value(self, case: _Case, thread: _Thread, name: str) -> int | None:
        poly = thread.values.get(name, Poly.variable(name))
        scale, form = poly.normal_form
        known = case.guard.range_of(form)
        if poly.is_constant or known.value is not None:
            value = poly.offset + scale * (known.value or 0)
            return int(value.p) if value.q == 1 and abs(value) <= _LARGEST_PIN else None
        if (
            known.lower
            and known.upper
            and known.upper.bound - known.lower.bound < _MAX_PINNED_VALUES
            and form.variables <= case.guard.integers
        ):
            raise _Undecided(compare(form, "<=", known.lower.bound), counts=False)
        return None

    def cell(self, case: _Case, thread: _Thread) -> tuple[Constraint, ...]:
        """How the splits at the thread's location turn out; empty if this step cannot tell."""
        cell = []
        for split in self.splits_at(thread.location):
            for option in split.alternatives():
                now = option.substitute(thread.values)
                truth = self.decide(case, now)
                if truth is None:
                    if self.may_split(case, thread, now):
                        raise _Undecided(now)
                    return ()
                if truth:
                    cell.append(option)
                    break
        return tuple(cell)


def _guarded(case: _Case, thread: _Thread, condition: Condition) -> Iterator[_Case]:
    for guard in case.guard.cases(substitute(condition, thread.values)):
        yield case.continuing(thread)._replace(guard=guard, splits=case.splits + 1)


def _sunk(thread: _Thread, sink: Sink, stop: int | None = None) -> Branch:
    stop = thread.location if stop is None else stop
    return Branch(thread.probability, sink, {}, thread.marks, (thread.trail,), stop)


def _composes_steeply(poly: Poly, values: Mapping[str, Poly]) -> bool:
    degrees = (sum(values[n].degree if n in values else 1 for n in m) for m in poly.terms)
    return poly.degree > 1 and max(degrees) > max(_MAX_DEGREE, poly.degree)


def _merged(branches: tuple[Branch, ...]) -> tuple[Branch, ...]:
    """Join the branches that have the same effect."""
    merged: dict[object, Branch] = {}
    for branch in branches:
        effect = (branch.target, branch.stop, branch.marks, frozenset(branch.update.items()))
        if twin := merged.get(effect):
            chance, trails = twin.probability + branch.probability, twin.trails + branch.trails
            branch = replace(twin, probability=chance, trails=trails)
        merged[effect] = branch
    return tuple(merged.values())
