"""Builds expressions and formulas. Each rule of terms.lark is a method of the same name."""

from dataclasses import dataclass
from typing import Any

from surely.syntax import limits, tree
from surely.syntax.constants import literal_value
from surely.syntax.diagnostics import Diagnostic, Span, error
from surely.syntax.functions import AT, PROB
from surely.syntax.habits import FUNCTION_NAMES, NO_BOOLEANS, OPERATOR_NAMES
from surely.syntax.spelling import closest, suggesting
from surely.syntax.tokens import UNARY_TEMPORAL, Token
from surely.syntax.tree import Expression, Formula, Name, Node
from surely.syntax.words import TEMPORAL


@dataclass(frozen=True)
class _Group(Node):
    """Parentheses, which count towards the span of the node around them."""

    inner: Node


@dataclass(frozen=True)
class _Outcome(Node):
    probability: Expression
    value: Expression


def ungrouped(node: Node) -> Node:
    return node.inner if isinstance(node, _Group) else node


def extent(*parts: Node | Token) -> Span:
    return parts[0].span.to(parts[-1].span)


def nodes_in(parts: tuple[Node | Token, ...]) -> list[Any]:
    return [part for part in parts if not isinstance(part, Token)]


class TermBuilder:
    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []

    def __call__(self, rule: str, parts: list[Any]) -> Any:
        return getattr(self, rule)(*parts)

    def reject(self, code: str, span: Span, message: str) -> Name:
        """Report a mistake, and return a gap to stand in its place."""
        self.diagnostics.append(error(code, span, message))
        return Name(span, "")

    def as_expression(self, node: Node) -> Expression:
        node = ungrouped(node)
        if isinstance(node, Expression):
            return node
        if isinstance(node, _Outcome):
            return self.reject("syntax", node.span, "only `choice` takes `probability: value`")
        if isinstance(node, tree.Truth):
            return self.reject("type", node.span, NO_BOOLEANS)
        return self.reject("type", node.span, "expected a number here, but this is a condition")

    def as_formula(self, node: Node) -> Formula:
        """What is not one is reported, and compared with a gap so that its names stay in view."""
        node = ungrouped(node)
        if isinstance(node, Formula):
            return node
        match node:
            case Name(text="terminated"):
                return tree.Terminated(node.span)
            case Name(text=""):
                pass
            case tree.Call(function=AT.name, arguments=[Name() as label]):
                return tree.At(node.span, label)
            case tree.Call(function=AT.name):
                self.reject("arity", node.span, "`at` takes one label, as in `at(done)`")
            case tree.Call(function=PROB.name):
                message = "`prob(p)` can only be the whole test of an `if`, `elif` or `while`"
                self.reject("misplaced", node.span, message)
            case _:
                self.diagnostics.append(_not_a_condition(node))
        return tree.Compare(node.span, "!=", self.as_expression(node), Name(node.span, ""))

    # Formulas

    def arrow(self, left: Node, operator: Token, right: Node) -> Node:
        return self._connective(left, operator, right)

    def disjunction(self, *parts: Node | Token) -> Node:
        return self._connective(*parts)

    def conjunction(self, *parts: Node | Token) -> Node:
        return self._connective(*parts)

    def _connective(self, *parts: Any) -> Node:
        operands = tuple(map(self.as_formula, parts[::2]))
        return tree.Connective(extent(*parts), parts[1].text, operands)

    def binary_temporal(self, left: Node, operator: Any, right: Node) -> Node:
        operands = (self.as_formula(left), self.as_formula(right))
        return tree.Temporal(extent(left, right), operator.text, operands)

    def unary_temporal(self, operators: Any, operand: Node) -> Node:
        formula = self.as_formula(operand)
        for index in reversed(range(len(operators.text))):
            span = Span(operators.span.start + index, operand.span.end)
            formula = tree.Temporal(span, operators.text[index], (formula,))
        return formula

    def negation(self, operator: Token, operand: Node) -> Node:
        return tree.Not(extent(operator, operand), self.as_formula(operand))

    def compare(self, left: Node, operator: Any, right: Node) -> Node:
        span = extent(left, right)
        if isinstance(left, tree.Compare):
            message = "comparisons do not chain: write `a < b and b < c` for `a < b < c`"
            left = self.reject("syntax", span, message)
        sides = self.as_expression(left), self.as_expression(right)
        return tree.Compare(span, operator.text, *sides)

    def truth(self, word: Token) -> Node:
        return tree.Truth(word.span, word.text == "true")

    # Expressions

    def arithmetic(self, left: Node, operator: Any, right: Node) -> Node:
        sides = self.as_expression(left), self.as_expression(right)
        return tree.Arithmetic(extent(left, right), operator.text, *sides)

    def sign(self, sign: Token, operand: Node) -> Node:
        node = tree.Negate if sign.text == "-" else _Group
        return node(extent(sign, operand), self.as_expression(operand))

    def number(self, literal: Token) -> Node:
        try:
            return tree.Number(literal.span, literal_value(literal.text))
        except OverflowError:
            self.diagnostics.append(limits.too_many_digits(literal.span))
            return Name(literal.span, "")

    def name(self, word: Token) -> Name:
        return Name(word.span, word.text)

    def group(self, opening: Token, inner: Node, closing: Token) -> Node:
        return _Group(extent(opening, closing), ungrouped(inner))

    def call(self, function: Name, *parts: Any) -> Node:
        span = extent(function, parts[-1])
        arguments = parts[1] if len(parts) == 3 else []
        if TEMPORAL.get(function.text) == UNARY_TEMPORAL and len(arguments) == 1:
            # Outside a `spec`, `G (p)` reads as a call. The checks say that it is misplaced.
            return self.unary_temporal(function, _Group(span, ungrouped(arguments[0])))
        if (meant := OPERATOR_NAMES.get(function.text)) and len(arguments) == 1:
            problem = error("syntax", function.span, f"`{function.text}` is not an operator")
            self.diagnostics.append(suggesting(problem, meant))
            return _Group(span, ungrouped(arguments[0]))
        if function.text != "choice":
            return tree.Call(span, function.text, tuple(map(self.as_expression, arguments)))
        if arguments and all(isinstance(each, _Outcome) for each in arguments):
            return tree.Choice(span, tuple((each.probability, each.value) for each in arguments))
        message = "`choice` takes a probability for each value, as in `choice(1/3: x, 2/3: y)`"
        return self.reject("arity", span, message)

    def outcome(self, probability: Node, _: Token, value: Node) -> Node:
        span = extent(probability, value)
        return _Outcome(span, self.as_expression(probability), self.as_expression(value))

    def interval(self, opening: Token, items: list[Node], closing: Token) -> Node:
        span = extent(opening, closing)
        match [self.as_expression(item) for item in items]:
            case [low, high]:
                return tree.Call(span, "uniform", (low, high))
            case [mean, low, high]:
                return tree.MeanOnly(span, mean, _lower_bound(low), _upper_bound(high))
        return self.reject("arity", span, "expected `[low, high]` or `[mean, low, high]`")

    def terms(self, *parts: Node | Token) -> list[Node]:
        return nodes_in(parts)

    arguments = terms


def _lower_bound(bound: Expression) -> Expression | None:
    return None if isinstance(bound, tree.Negate) and not _upper_bound(bound.operand) else bound


def _upper_bound(bound: Expression) -> Expression | None:
    return None if isinstance(bound, Name) and bound.text == "infty" else bound


def _not_a_condition(node: Node) -> Diagnostic:
    message = "expected a condition such as `x > 0`, but this is a number"
    match node:
        case Name(text=name) if meant := closest(name, ["true", "false", "terminated"]):
            return suggesting(error("type", node.span, f"`{name}` is not a condition"), meant)
        case Name(text=name):
            message = f"`{name}` alone is not a condition: a variable is tested as `{name} != 0`, "
            message += f"and a label, in a `spec`, as `at({name})`"
        case tree.Number(value=value) if 0 < value < 1:
            message += "; a random test is `prob(p)`"
        case tree.Call(function=name) if meant := _test_meant_by(name):
            word = Span(node.span.start, node.span.start + len(name))
            return suggesting(error("type", word, f"`{name}` is not a test"), meant)
    return error("type", node.span, message)


def _test_meant_by(function: str) -> str | None:
    is_coin = FUNCTION_NAMES.get(function, function) == "bernoulli"
    return PROB.name if is_coin else closest(function, [PROB.name, AT.name, "not"])
