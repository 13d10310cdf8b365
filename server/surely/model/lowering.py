"""From the syntax tree to the program MDP."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from surely.model import distributions
from surely.model.constraint import TRUE, all_of, compare
from surely.model.expressions import Translator, is_uncertain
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
from surely.syntax import tree
from surely.syntax.constants import constant_value
from surely.syntax.diagnostics import Span
from surely.syntax.walk import walk

_LARGEST_DIE = 12
"""A `uniform_int` with more values than this is one draw, not one branch per value."""


def lower(source: tree.Program) -> Program:
    return _with_inferred_integers(_Lowering(source).program(), source)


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
        self.integers = {variable.name.text for variable in source.variables if variable.integer}
        labelled = (node for node in walk(source.body) if isinstance(node, tree.Labelled))
        self.labels = {node.label.text: self.entry([node], self.end) for node in labelled}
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
            case tree.Call(_, "uniform" | "normal" as function, (first, second)):
                origin, scale = self.value(first), self.value(second)
                if function == "uniform":
                    self.draw(node, name, distributions.Uniform(), origin, scale - origin, after)
                else:
                    self.draw(node, name, distributions.Normal(), origin, scale, after)
            case tree.Call(_, "uniform_int", bounds):
                low, high = (int(self.value(bound).offset.p) for bound in bounds)
                if high - low < _LARGEST_DIE:
                    chance = Poly.constant(Rational(1, high - low + 1))
                    faces = [(chance, Poly.constant(face)) for face in range(low, high + 1)]
                    self.discrete(node, name, faces, after)
                else:
                    self.integers.update([name, symbol_of(name)])
                    self.emit(Draw(name, distributions.UniformInt(low, high), after), node)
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

    def draw(
        self,
        node: tree.Node,
        name: str,
        distribution: distributions.Distribution,
        origin: Poly,
        scale: Poly,
        after: int,
    ) -> None:
        self.emit(Draw(name, distribution, scaling := self.fresh()), node, scaling)
        self.emit(Assign({name: origin + scale * Poly.variable(name)}, after), node)

    def discrete(
        self, node: tree.Node, name: str, outcomes: list[tuple[Poly, Poly]], after: int
    ) -> None:
        targets = [self.fresh() for _ in outcomes]
        self.flip(node, [(p, target) for (p, _), target in zip(outcomes, targets, strict=True)])
        for (_, value), self.here in zip(outcomes, targets, strict=True):
            self.emit(Assign({name: value}, after), node)

    def flip(self, node: tree.Node, outcomes: list[tuple[Poly, int]]) -> None:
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


def _with_inferred_integers(program: Program, source: tree.Program) -> Program:
    """Count as integers the variables that are only ever given integers before they are read."""
    claims = [n for n in walk(source.body) if isinstance(n, tree.Assert | tree.Invariant)]
    parts = (part for claim in [*source.specs, *claims] for part in walk(claim))
    observed = frozenset(part.text for part in parts if isinstance(part, tree.Name))
    inputs = program.live_variables(observed)[START]
    actions = [location.action for location in program.locations]
    assigned = [item for a in actions if isinstance(a, Assign) for item in a.values.items()]
    sampled = {a.variable for a in actions if isinstance(a, Draw | Pick)}
    integers = frozenset(name for name, _ in assigned) - inputs - sampled | program.integers
    while doubtful := {
        name
        for name, poly in assigned
        if name in integers and name not in program.integers
        if not poly.is_integer_valued(integers)
    }:
        integers -= doubtful
    return replace(program, integers=integers)
