"""Builds a program from LTL-VerP's dialect of T2. Each rule of t2.lark is a method.

A location becomes a labelled `choose`, whose arms are the transitions that leave it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from surely.syntax import tree
from surely.syntax.diagnostics import Diagnostic, Span, error
from surely.syntax.terms import TermBuilder, extent, nodes_in
from surely.syntax.tokens import NAME, NUMBER, Token
from surely.syntax.tree import Formula, Name, Node
from surely.syntax.values import ValueChecker
from surely.syntax.walk import walk

_ENTRIES = frozenset({"START", "BUCHI", "CUTPOINT", "PRE", "FROM"})


def looks_like_t2(tokens: Sequence[Token]) -> bool:
    """Whether some line could be an entry of a `.t2` file, and not a labelled statement."""
    for index, token in enumerate(tokens):
        if token.text in _ENTRIES and (index == 0 or tokens[index - 1].kind == ";"):
            match tokens[index + 1 : index + 4]:
                case [Token(kind=":"), value, after] if value.kind in (NUMBER, "{") or (
                    value.kind == NAME and value.text not in ("skip", "break") and after.kind == ";"
                ):
                    return True
    return False


def refuse_plain_t2(tokens: Sequence[Token]) -> Diagnostic | None:
    if any(token.text.upper() == "BUCHI" for token in tokens):
        return None
    message = (
        "this has no `BUCHI: {...};` line, so it looks like plain T2, which is not read: "
        "there a transition's assignments run one after another, and in LTL-VerP's dialect "
        "they are simultaneous"
    )
    return error("plain-t2", tokens[0].span, message)


@dataclass(frozen=True)
class _Transition:
    source: Name
    arm: tree.Arm


@dataclass(frozen=True)
class _Buchi(Node):
    locations: list[Name]


class TransitionSystemBuilder(TermBuilder):
    def __init__(self) -> None:
        super().__init__()
        self._locations: list[Name] = []

    def start(self, *entries: Any) -> tree.Draft:
        initial = self._the_one(entries, tree.Goto, "START: location;")
        buchi = self._the_one(entries, _Buchi, "BUCHI: {...};")
        transitions = [each for each in entries if isinstance(each, _Transition)]
        requires = [each for each in entries if isinstance(each, tree.Require)]
        specs = [self._spec(each) for each in buchi]
        variables = _variables(requires, [each.arm for each in transitions])
        body = (*initial, *self._blocks(transitions))
        return tree.Draft((*variables, *requires, *specs), body, tuple(self._locations))

    def _the_one(self, entries: Iterable[Any], kind: type, form: str) -> list[Any]:
        found: list[Any] = [each for each in entries if isinstance(each, kind)]
        if not found:
            self.reject("syntax", Span(0, 0), f"this file has no `{form}` line")
        for extra in found[1:]:
            self.reject("duplicate", extra.span, f"there is already a `{form}` line")
        return found[:1]

    def _spec(self, buchi: _Buchi) -> tree.Spec:
        span, locations = buchi.span, buchi.locations
        if not locations:
            # `false` would rule out the runs that block, and those are to be discarded.
            locations = [Name(span, "no location")]
            self._locations += locations
        visit = _joined("or", [tree.At(each.span, each) for each in locations])
        formula = tree.Temporal(span, "G", (tree.Temporal(span, "F", (visit,)),))
        return tree.Spec(span, Name(Span(span.start, span.start + len("BUCHI")), "buchi"), formula)

    def _blocks(self, transitions: list[_Transition]) -> Iterable[tree.Statement]:
        labels: dict[str, Name] = {}
        for name in [each.source for each in transitions] + self._locations:
            labels.setdefault(name.text, name)
        arms = defaultdict(list)
        for transition in transitions:
            arms[transition.source.text].append(transition.arm)
        for text, label in labels.items():
            choose = tree.Choose(label.span, label.span, tuple(arms[text]))
            yield tree.Labelled(label.span, label, choose)

    def initial(self, keyword: Token, _: Token, location: Name, last: Token) -> tree.Goto:
        return tree.Goto(extent(keyword, last), location)

    def buchi(self, keyword: Token, _: Token, locations: list[Name], last: Token) -> _Buchi:
        return _Buchi(extent(keyword, last), locations)

    def cutpoints(self, *_: object) -> None:
        """Only a hint, which the search does not need."""

    def precondition(self, *parts: Node | Token) -> tree.Require | None:
        conditions = nodes_in(parts)
        return tree.Require(extent(*parts), self.as_formula(conditions[0])) if conditions else None

    def transition(self, *parts: Any) -> _Transition:
        keyword, _, source, end_of_source, *actions, to, _, target, last = parts
        guards = [each for each in actions if isinstance(each, tree.Assume)]
        updates = [each for each in actions if isinstance(each, tree.Assign)]
        head = extent(keyword, end_of_source, *guards)
        conditions = [guard.condition for guard in guards] or [tree.Truth(head, True)]
        body: tree.Block = (tree.Goto(extent(to, last), target),)
        if updates:
            targets = tuple(update.targets[0] for update in updates)
            values = tuple(update.values[0] for update in updates)
            body = (tree.Assign(extent(*updates), targets, values), *body)
        arm = tree.Arm(extent(keyword, last), head, _joined("and", conditions), body)
        return _Transition(source, arm)

    def guard(self, keyword: Token, condition: Node, last: Token) -> tree.Assume:
        return tree.Assume(extent(keyword, last), self.as_formula(condition))

    def update(self, target: Name, _: Token, value: Node, last: Token) -> tree.Assign:
        return tree.Assign(extent(target, last), (target,), (self.as_expression(value),))

    locations = TermBuilder.terms

    def location(self, token: Token) -> Name:
        text = (token.text.lstrip("0") or "0") if token.text.isdigit() else token.text
        self._locations.append(Name(token.span, text))
        return self._locations[-1]


def _joined(operator: Any, operands: Sequence[Formula]) -> Formula:
    if len(operands) == 1:
        return operands[0]
    return tree.Connective(extent(*operands), operator, tuple(operands))


def _variables(requires: list[tree.Require], arms: list[tree.Arm]) -> list[tree.Variable]:
    """Each is declared where it first occurs, as an integer unless a fraction can reach it."""
    assigns = [arm.body[0] for arm in arms if isinstance(arm.body[0], tree.Assign)]
    names = _names([*requires, *(arm.condition for arm in arms), *assigns])
    variables: dict[str, tree.Variable] = {}
    for name in sorted(names, key=lambda name: name.span.start):
        variables.setdefault(name.text, tree.Variable(name.span, name, True, None))

    checker = ValueChecker(variables)
    readers = defaultdict(set)
    reals = []
    for assign in assigns:
        for target, value in zip(assign.targets, assign.values, strict=True):
            if checker.check(value).fraction:
                reals.append(target.text)
            for name in _names([value]):
                readers[name.text].add(target.text)
    while reals:
        if (real := reals.pop()) in variables:
            variables[real] = replace(variables[real], integer=False)
            reals += readers.pop(real, ())
    return list(variables.values())


def _names(nodes: Iterable[Node]) -> list[Name]:
    return [node for node in walk(nodes) if isinstance(node, Name) and node.text]
