"""The syntax tree. Every node knows its span."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from surely.syntax.diagnostics import Span


@dataclass(frozen=True)
class Node:
    span: Span


# Expressions


@dataclass(frozen=True)
class Number(Node):
    value: Fraction


@dataclass(frozen=True)
class Name(Node):
    """A variable, a constant or a label."""

    text: str


@dataclass(frozen=True)
class Negate(Node):
    operand: Expression


@dataclass(frozen=True)
class Arithmetic(Node):
    operator: Literal["+", "-", "*", "/", "^"]
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Call(Node):
    """`abs`, `min`, `max`, `ndet`, or a distribution. `[a, b]` is a call of `uniform`."""

    function: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Choice(Node):
    outcomes: tuple[tuple[Expression, Expression], ...]
    """Each a probability and a value."""


@dataclass(frozen=True)
class MeanOnly(Node):
    """`[mean, low, high]`, all constant. An infinite bound is None."""

    mean: Expression
    low: Expression | None
    high: Expression | None


Expression = Number | Name | Negate | Arithmetic | Call | Choice | MeanOnly


# Formulas. A condition is a formula built from the first four kinds alone.


@dataclass(frozen=True)
class Truth(Node):
    value: bool


@dataclass(frozen=True)
class Compare(Node):
    operator: Literal["<", "<=", ">", ">=", "==", "!="]
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Not(Node):
    operand: Formula


@dataclass(frozen=True)
class Connective(Node):
    """`and` and `or` have two or more operands; `->` and `<->` have exactly two."""

    operator: Literal["and", "or", "->", "<->"]
    operands: tuple[Formula, ...]


@dataclass(frozen=True)
class Temporal(Node):
    """`G`, `F` and `X` have one operand; `U`, `R` and `W` have two."""

    operator: Literal["G", "F", "X", "U", "R", "W"]
    operands: tuple[Formula, ...]


@dataclass(frozen=True)
class At(Node):
    label: Name


@dataclass(frozen=True)
class Terminated(Node):
    pass


Formula = Truth | Compare | Not | Connective | Temporal | At | Terminated


# Tests


@dataclass(frozen=True)
class Star(Node):
    """The scheduler decides."""


@dataclass(frozen=True)
class Prob(Node):
    probability: Expression


Test = Formula | Star | Prob


# Statements


@dataclass(frozen=True)
class Assign(Node):
    targets: tuple[Name, ...]
    values: tuple[Expression, ...]


@dataclass(frozen=True)
class If(Node):
    """An `elif` is an `If` that is the only statement of `otherwise`."""

    head: Span
    """From the keyword to the end of the test."""
    test: Test
    then: Block
    otherwise: Block


@dataclass(frozen=True)
class Invariant(Node):
    condition: Formula


@dataclass(frozen=True)
class While(Node):
    head: Span
    """From the keyword to the end of the test."""
    test: Test
    invariants: tuple[Invariant, ...]
    body: Block


@dataclass(frozen=True)
class Arm(Node):
    head: Span
    """From `when` to the end of the condition."""
    condition: Formula
    body: Block


@dataclass(frozen=True)
class Choose(Node):
    head: Span
    """The keyword."""
    arms: tuple[Arm, ...]


@dataclass(frozen=True)
class Assume(Node):
    condition: Formula


@dataclass(frozen=True)
class Assert(Node):
    condition: Formula


@dataclass(frozen=True)
class Skip(Node):
    pass


@dataclass(frozen=True)
class Break(Node):
    pass


@dataclass(frozen=True)
class Goto(Node):
    label: Name


@dataclass(frozen=True)
class Labelled(Node):
    label: Name
    statement: Statement


Statement = Assign | If | While | Choose | Assume | Assert | Skip | Break | Goto | Labelled
Block = tuple[Statement, ...]


# The header


@dataclass(frozen=True)
class Variable(Node):
    name: Name
    integer: bool
    initial: Expression | None
    """May read constants and the variables before it in `Program.variables`."""


@dataclass(frozen=True)
class Constant(Node):
    name: Name
    value: Expression


@dataclass(frozen=True)
class Require(Node):
    condition: Formula


@dataclass(frozen=True)
class Spec(Node):
    name: Name | None
    formula: Formula


Declaration = Variable | Constant | Require | Spec


@dataclass(frozen=True)
class Draft:
    """A program as written, before any check. What is missing from the text is an empty `Name`."""

    header: tuple[Declaration, ...]
    body: Block
    mentions: tuple[Name, ...] = ()
    """Places that name a label but have no node, such as the cut points of a `.t2` file."""


@dataclass(frozen=True)
class Program:
    """A program whose names and types are right. Undeclared variables are among `variables`."""

    constants: Mapping[str, Fraction]
    variables: tuple[Variable, ...]
    requires: tuple[Require, ...]
    specs: tuple[Spec, ...]
    body: Block
