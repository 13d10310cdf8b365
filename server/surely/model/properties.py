"""What a file asks to have proved, and the automata for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from surely.model import monitors, spot_translator
from surely.model.automaton import Automaton, build
from surely.model.constraint import NEGATED, At, Condition, any_of
from surely.model.expressions import Translator
from surely.model.limits import MAX_TEMPORAL_OPERATORS, LimitExceeded
from surely.model.lowering import statements
from surely.model.ltl import Ltl, Operator, negate
from surely.model.program import BLOCKED, START, Choose, Pick, Program, Test
from surely.syntax import tree
from surely.syntax.diagnostics import Span
from surely.syntax.printing import show
from surely.syntax.walk import walk


@dataclass(frozen=True)
class Property:
    name: str
    kind: Literal["spec", "assert", "invariant", "default"]
    span: Span
    formula: tree.Formula
    location: int | None = None
    """For an `assert` or an `invariant`: where the formula, a condition, must hold."""


@dataclass(frozen=True)
class Goal:
    """One conjunct of a property."""

    text: str
    automaton: Automaton
    atom_texts: tuple[tuple[str, str], ...]
    """Each atom and its negation, as the user would write them."""


def properties(source: tree.Program) -> list[Property]:
    """The specs, then the other claims in source order. Names do not depend on layout."""
    steps = statements(source)
    found: list[Property] = []
    taken = {spec.name.text for spec in source.specs if spec.name}
    counts: dict[str, int] = {}

    def next_name(kind: str) -> str:
        counts[kind] = counts.get(kind, 0) + 1
        name = f"{kind}{counts[kind]}"
        return next_name(kind) if name in taken else name

    for spec in source.specs:
        name = spec.name.text if spec.name else next_name("spec")
        found.append(Property(name, "spec", spec.span, spec.formula))
    if not found:
        heads = [step.head for step in steps if isinstance(step, tree.While)]
        spans = [
            step.head if isinstance(step, tree.If | tree.Choose) else step.span for step in steps
        ]
        span = [*heads, *spans, Span(0, 0)][0]
        formula = tree.Temporal(span, "F", (tree.Terminated(span),))
        found.append(Property("terminates", "default", span, formula))
    for location, step in enumerate(steps, START + 1):
        if isinstance(step, tree.Assert):
            found.append(
                Property(next_name("assert"), "assert", step.span, step.condition, location)
            )
        for hint in step.invariants if isinstance(step, tree.While) else ():
            name = next_name("invariant")
            found.append(Property(name, "invariant", hint.span, hint.condition, location))
    return found


def goals(claim: Property, source: tree.Program, program: Program) -> list[Goal]:
    # The states up to a block can rule out a conjunction without ruling out any one conjunct.
    can_block = _can_block(program)
    whole = claim.location is not None or can_block
    # Nor can they rule out a fraction in a `var`, whatever the program would have gone on to do.
    integers = frozenset(program.declared_integers) if can_block else program.integers
    parts = [claim.formula] if whole else list(_conjuncts(claim.formula))
    translate = Translator(source, program.labels, program.end, {})
    try:
        return [_goal(part, claim.location, translate, integers) for part in parts]
    except LimitExceeded as error:
        error.span = error.span or claim.span
        raise


def _can_block(program: Program) -> bool:
    for location in program.locations:
        match location.action:
            case Test(_, _, no) if no == BLOCKED:
                return True
            case Choose() if isinstance(location.origin, tree.Choose):
                return True
            case Pick():
                return True
    return False


def _conjuncts(formula: tree.Formula) -> Iterator[tree.Formula]:
    if isinstance(formula, tree.Connective) and formula.operator == "and" and _size(formula):
        for operand in formula.operands:
            yield from _conjuncts(operand)
    else:
        yield formula


def _size(formula: tree.Formula) -> int:
    return sum(isinstance(node, tree.Temporal) for node in walk(formula))


def _goal(
    formula: tree.Formula, location: int | None, translate: Translator, integers: frozenset[str]
) -> Goal:
    if _size(formula) > MAX_TEMPORAL_OPERATORS:
        raise LimitExceeded("temporal operators in one formula", MAX_TEMPORAL_OPERATORS)
    atoms: dict[Condition, tree.Formula] = {}

    def convert(node: tree.Formula) -> Ltl:
        if _size(node):
            if isinstance(node, tree.Not):
                return negate(convert(node.operand))
            assert isinstance(node, tree.Temporal | tree.Connective)
            return Operator(node.operator, tuple(map(convert, node.operands)))
        condition = translate.condition(node)
        if location is not None:
            condition = any_of([At(location, inside=False), condition])
        if condition.negated() in atoms:
            return negate(list(atoms).index(condition.negated()))
        atoms.setdefault(condition, node)
        return list(atoms).index(condition)

    ltl = convert(formula) if location is None else Operator("G", (convert(formula),))
    machine = monitors.translate(ltl) or spot_translator.translate(ltl)
    texts = tuple((show(node), show(_opposite(node))) for node in atoms.values())
    return Goal(show(formula), build(machine, list(atoms), integers), texts)


def _opposite(node: tree.Formula) -> tree.Formula:
    if isinstance(node, tree.Compare):
        return tree.Compare(node.span, NEGATED[node.operator], node.left, node.right)
    return node.operand if isinstance(node, tree.Not) else tree.Not(node.span, node)
