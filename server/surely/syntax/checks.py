"""Checks a draft. The model relies on everything that is checked here and in `values`."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from textwrap import shorten

from surely.syntax import tree
from surely.syntax.diagnostics import Diagnostic, Note, Span, error
from surely.syntax.printing import show
from surely.syntax.scope import Scope
from surely.syntax.tokens import UNARY_TEMPORAL, Token
from surely.syntax.values import Facts, ValueChecker, misplaced_chance
from surely.syntax.walk import walk


def check(
    draft: tree.Draft, tokens: Sequence[Token], text: str
) -> tuple[tree.Program, list[Diagnostic]]:
    """The program, which is only good if no diagnostic is an error."""
    scope = Scope(draft, text)
    checker = _Checker(scope.values)
    for value in scope.values.values():
        checker.declaration(value)
    requires = tuple(each for each in draft.header if isinstance(each, tree.Require))
    specs = tuple(each for each in draft.header if isinstance(each, tree.Spec))
    for require in requires:
        checker.condition(require.condition, certain="a `require`")
    for spec in specs:
        checker.formula(spec.formula, certain="a `spec`")
    checker.body(draft.body)

    variables = tuple(each for each in scope.values.values() if isinstance(each, tree.Variable))
    program = tree.Program(checker.constants, variables, requires, specs, draft.body)
    return program, [*scope.diagnostics, *checker.diagnostics, *_ambiguities(tokens, scope)]


class _Checker(ValueChecker):
    def _report(self, code: str, span: Span, message: str, *notes: Note) -> None:
        self.diagnostics.append(error(code, span, message, notes=notes))

    def declaration(self, declared: tree.Variable | tree.Constant) -> None:
        if isinstance(declared, tree.Variable):
            if declared.initial:
                self._store(declared, self.check(declared.initial))
            return
        facts = self.check(declared.value)
        if facts.value is not None:
            self.constants[declared.name.text] = facts.value
        elif facts.chance:
            self.diagnostics.append(misplaced_chance(facts.chance, "a `const`"))
        elif not facts.faulty:
            message = "a `const` can only be made of numbers and other constants"
            self._report("not-constant", facts.span, message)

    def condition(self, test: tree.Test, certain: str | None = None) -> None:
        for node in walk(test):
            if word := _spec_word(node):
                self._report("misplaced", node.span, f"`{word}` can only be used in a `spec`")
                return
        self.formula(test, certain)

    def formula(self, test: tree.Test, certain: str | None) -> None:
        """`certain` names the place, if it is one where nothing may be drawn or picked."""
        for node in walk(test):
            if isinstance(node, tree.Compare | tree.Prob):
                chance = self.check(node).chance
                if chance and certain:
                    self.diagnostics.append(misplaced_chance(chance, certain))

    def body(self, body: tree.Block) -> None:
        loop_end = 0
        for node in walk(body):
            match node:
                case tree.Assign():
                    self._assign(node)
                case tree.While(test=test):
                    loop_end = max(loop_end, node.span.end)
                    self.condition(test)
                case tree.If(test=test) | tree.Arm(condition=test) | tree.Assume(condition=test):
                    self.condition(test)
                case tree.Assert(condition=condition):
                    self.condition(condition, certain="an `assert`")
                case tree.Invariant(condition=condition):
                    self.condition(condition, certain="an `invariant`")
                case tree.Break() if node.span.start >= loop_end:
                    self._report("break-outside-loop", node.span, "`break` is not inside a `while`")

    def _assign(self, assign: tree.Assign) -> None:
        values = [self.check(value) for value in assign.values]
        if len(assign.targets) != len(values):
            message = f"this assigns {_count(len(values), 'value')} to "
            self._report("arity", assign.span, message + _count(len(assign.targets), "variable"))
            return
        assigned = set()
        for target, value in zip(assign.targets, values, strict=True):
            declared = self._values.get(target.text)
            if isinstance(declared, tree.Constant):
                message = f"`{target.text}` is a constant, so it cannot be assigned"
                note = Note(declared.name.span, "declared here")
                self._report("assign-constant", target.span, message, note)
            elif declared and target.text in assigned:
                self._report("duplicate", target.span, f"`{target.text}` is assigned twice at once")
            elif declared:
                self._store(declared, value)
            assigned.add(target.text)

    def _store(self, variable: tree.Variable, value: Facts) -> None:
        if variable.integer and isinstance(value.fraction, tree.Expression):
            name = variable.name
            message = f"`{name.text}` is an `int`, but `{_brief(value.fraction)}` "
            message += "may not be an integer" if value.value is None else "is not an integer"
            if isinstance(value.fraction, tree.Call) and value.fraction.function == "uniform":
                message += "; `uniform_int` draws integers"
            note = Note(name.span, "declare it with `var` to let it hold any real")
            self._report("not-integer", value.span, message, note)


def _ambiguities(tokens: Sequence[Token], scope: Scope) -> Iterator[Diagnostic]:
    """`X - 1 > 0` has two readings in a program that has a variable `X`."""
    for word, following in pairwise(tokens):
        if word.kind == UNARY_TEMPORAL and word.text in scope.values and following.kind in "+-":
            message = (
                f"`{word.text}` could be the operator or the variable here: write `({word.text})` "
                f"for the variable, or `{word.text} (...)` for the operator"
            )
            yield error("ambiguous", word.span, message)


def _spec_word(node: tree.Node) -> str | None:
    match node:
        case tree.Temporal(operator=word) | tree.Connective(operator="->" | "<->" as word):
            return word
        case tree.At():
            return "at"
        case tree.Terminated():
            return "terminated"
    return None


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _brief(expression: tree.Expression) -> str:
    return shorten(show(expression), 40, placeholder=" ...")
