"""Builds a `.prob` program. Each rule of prob.lark is a method of the same name."""

from dataclasses import dataclass
from typing import Any

from surely.syntax import tree
from surely.syntax.diagnostics import Span
from surely.syntax.functions import PROB
from surely.syntax.terms import TermBuilder, extent, nodes_in, ungrouped
from surely.syntax.tokens import Token
from surely.syntax.tree import Block, Name, Node, Statement


@dataclass(frozen=True)
class _Branch:
    test_span: Span
    test: tree.Test
    body: Block


class ProgramBuilder(TermBuilder):
    def start(self, *parts: Any) -> tree.Draft:
        body = parts[-1] if parts and isinstance(parts[-1], tuple) else ()
        header = [each for part in parts if isinstance(part, list) for each in part]
        return tree.Draft(tuple(header), body)

    # The header. Each rule gives a list of declarations.

    def variables(self, keyword: Token, *parts: Node | Token) -> list[tree.Variable]:
        integer = keyword.text == "int"
        return [
            tree.Variable(each.span, each, integer, None)
            if isinstance(each, Name)
            else tree.Variable(each.span, each.name, integer, each.value)
            for each in nodes_in(parts)
        ]

    def constants(self, *parts: Node | Token) -> list[tree.Constant]:
        return nodes_in(parts)

    def definition(self, name: Name, _: Token, value: Node) -> tree.Constant:
        return tree.Constant(extent(name, value), name, self.as_expression(value))

    def require(self, opening: Token, condition: Node, *closing: Token) -> list[tree.Require]:
        last = closing[0] if opening.kind == "[" else condition
        return [tree.Require(extent(opening, last), self.as_formula(condition))]

    def spec(self, keyword: Token, *parts: Node | Token) -> list[tree.Spec]:
        *name, formula = nodes_in(parts)
        span = extent(keyword, formula)
        return [tree.Spec(span, name[0] if name else None, self.as_formula(formula))]

    # Statements

    def block(self, *parts: Node | Token) -> Block:
        return tuple(nodes_in(parts))

    names = TermBuilder.terms

    def assign(self, targets: list[Name], _: Token, values: list[Node]) -> Statement:
        span = extent(*targets, *values)
        return tree.Assign(span, tuple(targets), tuple(map(self.as_expression, values)))

    def conditional(self, *parts: Any) -> Statement:
        *clauses, closing = parts
        rest: Block = ()
        for keyword, clause in reversed(list(zip(clauses[::2], clauses[1::2], strict=True))):
            if keyword.kind == "else":
                rest = clause
            else:
                head = keyword.span.to(clause.test_span)
                rest = (tree.If(extent(keyword, closing), head, clause.test, clause.body, rest),)
        return rest[0]

    def branch(self, test: Node, _: Token, body: Block) -> _Branch:
        return _Branch(test.span, self._as_test(test), body)

    def loop(self, keyword: Token, test: Node, *parts: Any) -> Statement:
        *invariants, _, body, closing = parts
        span, head = extent(keyword, closing), extent(keyword, test)
        return tree.While(span, head, self._as_test(test), tuple(invariants), body)

    def invariant(self, keyword: Token, condition: Node) -> tree.Invariant:
        return tree.Invariant(extent(keyword, condition), self.as_formula(condition))

    def choose(self, keyword: Token, *parts: Node | Token) -> Statement:
        return tree.Choose(extent(keyword, *parts), keyword.span, tuple(nodes_in(parts)))

    def arm(self, keyword: Token, condition: Node, _: Token, body: Block) -> tree.Arm:
        span, head = extent(keyword, *body), extent(keyword, condition)
        return tree.Arm(span, head, self.as_formula(condition), body)

    def assume(self, keyword: Token, condition: Node) -> Statement:
        return tree.Assume(extent(keyword, condition), self.as_formula(condition))

    def assertion(self, keyword: Token, condition: Node) -> Statement:
        return tree.Assert(extent(keyword, condition), self.as_formula(condition))

    def skip(self, keyword: Token) -> Statement:
        return tree.Skip(keyword.span)

    def leave(self, keyword: Token) -> Statement:
        return tree.Break(keyword.span)

    def goto(self, keyword: Token, label: Name) -> Statement:
        return tree.Goto(extent(keyword, label), label)

    def labelled(self, label: Name, _: Token, statement: Statement) -> Statement:
        return tree.Labelled(extent(label, statement), label, statement)

    def star(self, *parts: Token) -> tree.Star:
        return tree.Star(extent(*parts))

    def _as_test(self, node: Node) -> tree.Test:
        match ungrouped(node):
            case tree.Star() as star:
                return star
            case tree.Call(span=span, function=PROB.name, arguments=[probability]):
                return tree.Prob(span, probability)
            case tree.Call(span=span, function=PROB.name):
                return tree.Prob(span, self.reject("arity", span, "`prob` takes one probability"))
        return self.as_formula(node)
