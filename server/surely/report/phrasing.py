"""The model's numbers, formulas and automaton states in the user's terms."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import cached_property
from textwrap import shorten

from surely.model import distributions
from surely.model.automaton import ACCEPTS_NONE, Edge, edges
from surely.model.ltl import Letter
from surely.model.polynomial import Rational
from surely.model.product import Products
from surely.model.program import Assign, Draw, Pick, Program, is_temporary, symbol_of
from surely.model.properties import Goal
from surely.syntax import tree
from surely.syntax.lines import Lines
from surely.syntax.printing import show

_INTERNAL_NAME = re.compile(r"\$[0-9]+'?")
_STANDARD_DRAWS: dict[distributions.Distribution, str] = {
    distributions.Uniform(): "uniform(0, 1)",
    distributions.Normal(): "normal(0, 1)",
}
_LONGEST_CONDITION = 90
_LONGEST_NUMBER = 14


@dataclass(frozen=True)
class Source:
    """A program, with what it takes to talk about it."""

    lines: Lines
    tree: tree.Program
    program: Program

    @cached_property
    def products(self) -> Products:
        return Products(self.program)

    def line(self, location: int) -> int:
        return self.lines.line_of(self.program.span(location).start)

    def excerpt(self, location: int) -> str:
        span = self.program.span(location)
        return shorten(self.lines.text[span.start : span.end], _LONGEST_CONDITION, placeholder=" …")

    def formula(self, subject: object) -> str:
        """A polynomial or a constraint, with expressions in place of the model's temporaries."""
        return _INTERNAL_NAME.sub(lambda name: self._names.get(name[0], "…"), str(subject))

    def values(self, values: Mapping[str, Rational]) -> tuple[tuple[str, str], ...]:
        return tuple((n, number(values[n])) for n in self.program.variables if n in values)

    @cached_property
    def _names(self) -> dict[str, str]:
        names: dict[str, str] = {}
        for place in self.program.locations:
            if not isinstance(place.origin, tree.Expression):
                continue
            text = show(place.origin)
            text = text if isinstance(place.origin, tree.Call | tree.Choice) else f"({text})"
            match place.action:
                case Assign(values, _):
                    names |= {name: text for name in values if is_temporary(name)}
                case Draw(name, distribution, _):
                    standard = _STANDARD_DRAWS.get(distribution, text)
                    names |= {name: standard, symbol_of(name): standard}
                case Pick(name, _, _):
                    names |= {name: text, symbol_of(name): text}
        return names


def number(value: Rational) -> str:
    """Exact if that is short, as a decimal where it is one; else rounded, and marked so."""
    if value.q < 10 and len(str(value)) <= _LONGEST_NUMBER:
        return str(value)
    rounding = Context(prec=6, Emax=10**9, Emin=-(10**9))
    decimal = rounding.divide(Decimal(int(value.p)), Decimal(int(value.q)))
    if decimal.as_integer_ratio() == (int(value.p), int(value.q)):
        return f"{decimal:g}"
    return str(value) if len(str(value)) <= _LONGEST_NUMBER else f"≈{decimal:g}"


def listed(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def lines_phrase(lines: Collection[int]) -> str:
    distinct = sorted(set(lines))
    shown = [*distinct[:5], f"{len(distinct) - 5} more"] if len(distinct) > 6 else distinct
    return f"{'line' if len(distinct) == 1 else 'lines'} {listed(shown)}"


def state_words(goal: Goal) -> list[str]:
    """For each state of the goal's automaton, what it is waiting or watching for."""
    words = [_state(goal, state) for state in range(len(goal.automaton.states))]
    return [
        f"{text} (automaton state {state})".strip() if words.count(text) > 1 else text
        for state, text in enumerate(words)
    ]


def _state(goal: Goal, state: int) -> str:
    ways = list(edges(goal.automaton.states[state]))
    exits = [edge for _, edge in ways]
    idling = [edge for edge in exits if edge.target == state and not edge.marks.inf]
    onward = [edge for edge in exits if edge not in idling and edge.target != ACCEPTS_NONE]
    if any(edge.marks.fin for edge in idling):
        calm = [edge for edge in idling if not edge.marks.fin]
        pattern, wanted = ("waiting for {}", onward) if onward else ("waiting for {} to last", calm)
    elif any(edge.target == ACCEPTS_NONE for edge in exits):
        pattern, wanted = "checking that {}", [e for e in exits if e.target != ACCEPTS_NONE]
    else:
        pattern, wanted = "watching for {}", [edge for edge in exits if edge.target != state]
    condition = _condition(goal, ways, wanted)
    return pattern.format(f"`{condition}`") if 0 < len(condition) <= _LONGEST_CONDITION else ""


def _condition(goal: Goal, ways: list[tuple[Letter, Edge]], wanted: list[Edge]) -> str:
    """When the automaton takes one of the wanted edges."""
    others = [letter for letter, edge in ways if edge not in wanted]
    cases = []
    for letter in (dict(letter) for letter, edge in ways if edge in wanted):
        for atom in list(letter):
            rest = {a: truth for a, truth in letter.items() if a != atom}
            if all(any(other.get(a, t) != t for a, t in rest.items()) for other in others):
                letter = rest
        texts = [goal.atom_texts[atom][not truth] for atom, truth in letter.items()]
        cases.append(" and ".join(f"({t})" if " or " in t and len(texts) > 1 else t for t in texts))
    return " or ".join(dict.fromkeys(cases))
