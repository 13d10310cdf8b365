"""From the syntax tree to the program MDP."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from surely.model import distributions
from surely.model.constraint import TRUE, all_of, compare
from surely.model.expressions import Translator, is_uncertain
from surely.model.integers import with_inferred_integers
from surely.model.limits import MAX_PATHS, LimitExceeded
from surely.model.parameters import with_known_odds
from surely.model.polynomial import Poly, Rational, rational, total
from surely.model.program import (
    BLOCKED,
    FAULT,
    START,
    Action,
    Assign,
    Choose,
    Draw,
    End,
    Flip,
    Location,
    Pick,
    Program,
    Test,
    symbol_of,
)
from surely.model.thresholds import Thresholds
from surely.syntax import tree
from surely.syntax.constants import constant_value
from surely.syntax.diagnostics import Span
from surely.syntax.walk import walk

_End = TypeVar("_End")
_LARGEST_DIE = 12
"""A `uniform_int` with more values than this is one draw, not one branch per value."""


def lower(source: tree.Program) -> Program:
    return with_inferred_integers(with_known_odds(_Lowering(source).program()), source)


def statements(source: tree.Program) -> list[tree.Statement]:
    """The statements that take a step. The first has location 1, and so on."""
    return [
        node
        for node in walk(source.body)
        if isinstance(node, tree.Statement) and not isinstance(node, tree.Labelled)
    ]


class _Lowering:
    """Each method writes its action at `self.here`, and moves `here` on if something follows."""

    def __init__(self, source: tree.Program) -> None:
        self.source = source
        steps = statements(source)
        self.numbers = {id(statement): number for number, statement in enumerate(steps, START + 1)}
        self.end = len(steps) + 1
        self.size = self.end + 1
        self.locations: dict[int, Location] = {}
        self.here = self.statement = START
        self.temporaries: dict[int, str] = {}
        self.temporary_count = 0
        self.paths: dict[int, int] = {}
        self.integers = {variable.name.text for variable in source.variables if variable.integer}
        labelled = (node for node in walk(source.body) if isinstance(node, tree.Labelled))
        self.labels = {node.label.text: self.entry([node], self.end) for node in labelled}
        self.thresholds = Thresholds(source)
        self.translate = Translator(source, self.labels, self.end, self.temporaries)
        self.hints = {
            self.numbers[id(loop)]: tuple(self.translate.condition(i.condition) for i in hints)
            for loop in steps
            if isinstance(loop, tree.While) and (hints := loop.invariants)
        }

    def program(self) -> Program:
        self.header()
        self.block(self.source.body, self.end, self.end)
        body = self.source.body
        last = body[-1].span.end if body else 0
        self.locations[self.end] = Location(End(), self.end, tree.Skip(Span(last, last)))
        return Program(
            variables=tuple(variable.name.text for variable in self.source.variables),
            locations=tuple(self.locations[number] for number in range(self.size)),
            end=self.end,
            labels=self.labels,
            hints=self.hints,
            integers=frozenset(self.integers),
            declared_integers=tuple(sorted(self.integers)),
        )

    def header(self) -> None:
        clauses: list[tree.Node] = [*self.source.requires, *self.source.variables]
        origin = clauses[0] if clauses else tree.Skip(Span(0, 0))
        self.emit(Assign({}, following := self.fresh()), origin, following)
        for variable in self.source.variables:
            if variable.initial:
                self.assign(variable, [variable.name], [variable.initial], after := self.fresh())
                self.here = after
        required = all_of(self.translate.condition(r.condition) for r in self.source.requires)
        self.emit(Choose(((required, self.entry(self.source.body, self.end)),)), origin)

    # Statements

    def entry(self, block: Sequence[tree.Statement], after: int) -> int:
        if not block:
            return after
        first = block[0]
        while isinstance(first, tree.Labelled):
            first = first.statement
        return self.numbers[id(first)]

    def block(self, block: tree.Block, after: int, loop_exit: int) -> None:
        for index, statement in enumerate(block):
            self.step(statement, self.entry(block[index + 1 : index + 2], after), loop_exit)

    def step(self, node: tree.Statement, after: int, loop_exit: int) -> None:
        self.here = self.statement = own = self.entry([node], after)
        match node:
            case tree.Labelled():
                self.step(node.statement, after, loop_exit)
            case tree.Assign():
                self.assign(node, node.targets, node.values, after)
            case tree.If():
                yes, no = self.entry(node.then, after), self.entry(node.otherwise, after)
                self.branch(node, node.test, yes, no)
                self.block(node.then, after, loop_exit)
                self.block(node.otherwise, after, loop_exit)
            case tree.While():
                self.branch(node, node.test, self.entry(node.body, own), after)
                self.block(node.body, own, after)
            case tree.Choose():
                self.resolve(node, [(arm.condition, False) for arm in node.arms])
                arms = tuple(
                    (self.translate.condition(arm.condition), self.entry(arm.body, after))
                    for arm in node.arms
                )
                self.emit(Choose(arms), node)
                for arm in node.arms:
                    self.block(arm.body, after, loop_exit)
            case tree.Assume():
                self.branch(node, node.condition, after, BLOCKED)
            case tree.Break():
                self.emit(Assign({}, loop_exit), node)
            case tree.Goto():
                self.emit(Assign({}, self.labels[node.label.text]), node)
            case tree.Skip() | tree.Assert():
                self.emit(Assign({}, after), node)

    def assign(
        self,
        node: tree.Node,
        targets: Sequence[tree.Name],
        values: Sequence[tree.Expression],
        after: int,
    ) -> None:
        pairs = list(zip((target.text for target in targets), values, strict=True))
        self.resolve(node, [(value, name in self.integers) for name, value in pairs])
        self.emit(Assign({name: self.value(value) for name, value in pairs}, after), node)

    def branch(self, node: tree.Statement, test: tree.Test, yes: int, no: int) -> None:
        self.resolve(node, [(test, False)])
        if isinstance(test, tree.Star):
            self.emit(Choose(((TRUE, yes), (TRUE, no))), node)
        elif isinstance(test, tree.Prob):
            chance = self.value(test.probability)
            self.flip(node, [(chance, yes), (-chance + 1, no)])
        else:
            self.emit(Test(self.translate.condition(test), yes, no), node)

    # Values

    def value(self, node: tree.Expression) -> Poly:
        """One polynomial; the cases of `abs`, `min` and `max` go through a temporary."""
        *guarded, (_, last) = self.translate.pieces(node)
        if not guarded:
            return last
        name, join = self.temporary(), self.fresh()
        for case, poly in guarded:
            yes, no = self.fresh(), self.fresh()
            self.emit(Test(case, yes, no), node, yes)
            self.emit(Assign({name: poly}, join), node, no)
        self.emit(Assign({name: last}, join), node, join)
        return Poly.variable(name)

    def resolve(self, statement: tree.Node, parts: Sequence[tuple[tree.Node, bool]]) -> None:
        """Give every `ndet` and draw of a statement its value. The flag asks for integers.

        The scheduler goes first, so that it sees no draw of the same statement, except those that
        its own bounds read.
        """
        found = [item for part, integer in parts for item in _uncertain(part, integer)]
        found.sort(key=lambda item: any(map(_is_draw, walk(item[0]))))
        if found or any(isinstance(n, tree.Call) for part, _ in parts for n in walk(part)):
            # Keeps the statement itself as the origin of its visible location.
            self.emit(Assign({}, following := self.fresh()), statement, following)
        for node, integer in found:
            self.uncertain(node, integer)

    def uncertain(self, node: tree.Expression, integer: bool) -> None:
        name = self.temporaries[id(node)] = self.temporary()
        drawn, after = Poly.variable(name), self.fresh()
        match node:
            case tree.Call(_, "ndet", bounds):
                limits = [self.value(bound) for bound in bounds]
                allowed = [compare(drawn - limits[0], ">=")] if limits else []
                allowed += [compare(drawn - limits[1], "<=")] if limits else []
                self.integers.update([name, symbol_of(name)] if integer else [])
                self.emit(Pick(name, all_of(allowed), after), node)
            case tree.Call(_, "normal", (mean_node, deviation)):
                origin, scale = self.value(mean_node), self.value(deviation)
                self.draw(node, name, distributions.Normal(), origin, scale, after)
            case tree.Call(_, "uniform", (first, second)):
                self.uniform(node, name, self.value(first), self.value(second), after)
            case tree.Call(_, "uniform_int", bounds):
                low, high = (int(self.value(bound).offset.p) for bound in bounds)
                self.die(node, name, low, high, after)
            case tree.Call(_, "bernoulli", (argument,)):
                chance = self.value(argument)
                outcomes = [(chance, Poly.constant(1)), (-chance + 1, Poly({}))]
                self.discrete(node, name, outcomes, after)
            case tree.Choice(_, options):
                outcomes = [(self.value(chance), self.value(value)) for chance, value in options]
                self.discrete(node, name, outcomes, after)
            case tree.MeanOnly():
                mean, least, most = map(self.constant, (node.mean, node.low, node.high))
                assert mean is not None
                if mean in (least, most):
                    self.emit(Assign({name: Poly.constant(mean)}, after), node)
                else:
                    self.emit(Draw(name, distributions.MeanOnly(mean, least, most), after), node)
        self.here = after

    def uniform(self, node: tree.Node, name: str, start: Poly, end: Poly, after: int) -> None:
        pieces = [(Poly.constant(1), start, end)]
        if start.is_constant and end.is_constant and start.offset < end.offset:
            marks = self.thresholds.inside(node, start.offset, end.offset)
            points = [start, *map(Poly.constant, marks), end]
            pieces = [((b - a) * (1 / (end - start).offset), a, b) for a, b in pairwise(points)]
        for _, low, high in self.one_of(node, pieces):
            self.draw(node, name, distributions.Uniform(), low, high - low, after)

    def die(self, node: tree.Node, name: str, low: int, high: int, after: int) -> None:
        firsts = set(range(low, high + 1)) if high - low < _LARGEST_DIE else {low}
        for mark in self.thresholds.inside(node, Rational(low - 1), Rational(high + 1)):
            firsts |= {int(mark.ceil()), int(mark.floor()) + 1}
        points = [*sorted(first for first in firsts if low <= first <= high), high + 1]
        pieces = [
            (Poly.constant(Rational(b - a, high + 1 - low)), a, b) for a, b in pairwise(points)
        ]
        for _, first, beyond in self.one_of(node, pieces):
            if beyond - first == 1:
                self.emit(Assign({name: Poly.constant(first)}, after), node)
            else:
                faces = distributions.UniformInt(first, beyond - 1)
                self.draw(node, name, faces, Poly({}), Poly.constant(1), after)

    def one_of(
        self, node: tree.Node, pieces: list[tuple[Poly, _End, _End]]
    ) -> Iterator[tuple[Poly, _End, _End]]:
        """Pick a piece by its probability. Each is yielded with `here` at its own location."""
        targets = [self.fresh() for _ in pieces] if len(pieces) > 1 else [self.here]
        if len(pieces) > 1:
            self.flip(node, [(p, at) for (p, _, _), at in zip(pieces, targets, strict=True)])
        for piece, self.here in zip(pieces, targets, strict=True):
            yield piece

    def draw(
        self,
        node: tree.Node,
        name: str,
        distribution: distributions.Distribution,
        origin: Poly,
        scale: Poly,
        after: int,
    ) -> None:
        standard = self.temporary()
        if isinstance(distribution, distributions.UniformInt):
            self.integers.update([standard, symbol_of(standard)])
        self.emit(Draw(standard, distribution, scaling := self.fresh()), node, scaling)
        self.emit(Assign({name: origin + scale * Poly.variable(standard)}, after), node)

    def discrete(
        self, node: tree.Node, name: str, outcomes: list[tuple[Poly, Poly]], after: int
    ) -> None:
        targets = [self.fresh() for _ in outcomes]
        self.flip(node, [(p, target) for (p, _), target in zip(outcomes, targets, strict=True)])
        for (_, value), self.here in zip(outcomes, targets, strict=True):
            self.emit(Assign({name: value}, after), node)

    def flip(self, node: tree.Node, outcomes: list[tuple[Poly, int]]) -> None:
        paths = self.paths[self.statement] = self.paths.get(self.statement, 1) * len(outcomes)
        if paths > MAX_PATHS and self.statement != START:
            raise LimitExceeded("paths through the draws of one statement", MAX_PATHS, node.span)
        chances = [chance for chance, _ in outcomes]
        valid = [*(compare(chance, ">=") for chance in chances), compare(total(chances), "==", 1)]
        if not all(c.form.is_constant and c.holds({}) for c in valid):
            self.emit(Test(all_of(valid), checked := self.fresh(), FAULT), node, checked)
        self.emit(Flip(tuple(outcomes)), node)

    def constant(self, node: tree.Expression | None) -> Rational | None:
        value = None if node is None else constant_value(node, self.source.constants)
        return None if value is None else rational(value)

    # Bookkeeping

    def emit(self, action: Action, origin: tree.Node, then: int = BLOCKED) -> None:
        self.locations[self.here] = Location(action, self.statement, origin)
        self.here = then

    def fresh(self) -> int:
        self.size += 1
        return self.size - 1

    def temporary(self) -> str:
        self.temporary_count += 1
        return f"${self.temporary_count}"


def _is_draw(node: tree.Node) -> bool:
    return is_uncertain(node) and not (isinstance(node, tree.Call) and node.function == "ndet")


def _uncertain(part: tree.Node, integer: bool) -> Iterator[tuple[tree.Expression, bool]]:
    """The draws and `ndet`s, inner ones first. Those in the bounds of an `ndet` are real."""
    calls = (node for node in walk(part) if isinstance(node, tree.Call) and node.function == "ndet")
    in_bounds = {id(inner) for call in calls for inner in walk(call) if inner is not call}
    found = [n for n in walk(part) if isinstance(n, tree.Expression) and is_uncertain(n)]
    for node in sorted(found, key=lambda n: (n.span.end, -n.span.start)):
        yield node, integer and id(node) not in in_bounds
