"""Deterministic Streett automata that read program states."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from surely.model.constraint import At, Condition, all_of, constraints_in, leaves
from surely.model.cube import Cube
from surely.model.graphs import distances_to, strong_components
from surely.model.limits import MAX_AUTOMATON_EDGES, MAX_AUTOMATON_STATES, LimitExceeded
from surely.model.ltl import Letter, Machine, Marks
from surely.model.smt import Smt

ACCEPTS_ALL = -1
ACCEPTS_NONE = -2
_SMT_EFFORT = 200_000


class Edge(NamedTuple):
    target: int
    marks: Marks


@dataclass(frozen=True)
class Question:
    atom: int
    yes: Decision
    no: Decision


Decision = Question | Edge


@dataclass(frozen=True)
class Automaton:
    """State 0 is the initial one. The states whose verdict is in are the two negative targets."""

    atoms: tuple[Condition, ...]
    states: tuple[Decision, ...]
    pairs: int

    def read(self, state: int, holds: Callable[[Condition], bool]) -> Edge:
        decision = self.states[state]
        while isinstance(decision, Question):
            decision = decision.yes if holds(self.atoms[decision.atom]) else decision.no
        return decision


TRIVIAL = Automaton((), (Edge(0, Marks(fin=1)),), 1)
"""Reads nothing and rejects every endless run, so its product is the program itself."""


def edges(decision: Decision, letter: Letter | None = None) -> Iterator[tuple[Letter, Edge]]:
    if isinstance(decision, Edge):
        yield letter or {}, decision
    else:
        yield from edges(decision.yes, {**(letter or {}), decision.atom: True})
        yield from edges(decision.no, {**(letter or {}), decision.atom: False})


def build(machine: Machine, atoms: Sequence[Condition], integers: frozenset[str]) -> Automaton:
    """Explore a machine on the letters that some state of a program could show."""
    numbers: dict[Hashable, int] = {machine.initial: 0}
    order = [machine.initial]
    alphabet = _Alphabet(atoms, integers)
    edge_count = 0

    def decide(state: Hashable, letter: dict[int, bool]) -> Decision:
        nonlocal edge_count
        try:
            target, marks = machine.step(state, letter)
        except KeyError as missing:
            atom = missing.args[0]
            options = ({**letter, atom: value} for value in (True, False))
            answers = [decide(state, option) for option in options if alphabet.allows(option)]
            if not answers:  # `letter` itself is impossible, which was not seen before.
                return decide(state, {**letter, atom: True})
            return answers[0] if answers[0] == answers[-1] else Question(atom, *answers)
        if target not in numbers:
            numbers[target] = len(order)
            order.append(target)
        edge_count += 1
        if len(order) > MAX_AUTOMATON_STATES:
            raise LimitExceeded("automaton states", MAX_AUTOMATON_STATES)
        if edge_count > MAX_AUTOMATON_EDGES:
            raise LimitExceeded("automaton edges", MAX_AUTOMATON_EDGES)
        return Edge(numbers[target], marks)

    states = [decide(state, {}) for state in order]  # `order` grows on the way.
    return _settle(Automaton(tuple(atoms), tuple(states), machine.pairs))


class _Alphabet:
    def __init__(self, atoms: Sequence[Condition], integers: frozenset[str]) -> None:
        self.atoms = atoms
        self.everything = Cube.everything(integers)
        self.smt = Smt(_SMT_EFFORT)
        self.known: dict[frozenset[tuple[int, bool]], bool] = {}

    def allows(self, letter: Letter) -> bool:
        """False only if no location and values make the atoms so."""
        key = frozenset(letter.items())
        if key not in self.known:
            parts = (
                self.atoms[a] if truth else self.atoms[a].negated() for a, truth in letter.items()
            )
            self.known[key] = self._is_possible(all_of(parts))
        return self.known[key]

    def _is_possible(self, condition: Condition) -> bool:
        places = {leaf.location for leaf in leaves(condition) if isinstance(leaf, At)}
        forms = {constraint.form for constraint in constraints_in(condition)}
        names = [name for form in forms for name in form.variables]
        independent = len(set(names)) == len(names) and all(form.degree < 2 for form in forms)
        return any(
            independent or not self.smt.is_impossible(cube.constraints, cube.integers)
            for place in (-1, *sorted(places))
            for cube in self.everything.cases(condition, place)
        )


_Arc = tuple[int, Edge]


def _settle(automaton: Automaton) -> Automaton:
    """Redirect the edges into states that accept every continuation, or none."""
    arcs = [(s, edge) for s, decision in enumerate(automaton.states) for _, edge in edges(decision)]
    links = [(source, edge.target) for source, edge in arcs]
    rejecting = [
        source
        for pair in range(automaton.pairs)
        for cycle in _cycles([arc for arc in arcs if not arc[1].marks.is_inf(pair)])
        for source, edge in cycle
        if edge.marks.is_fin(pair)
    ]
    can_reject = distances_to(links, rejecting).keys()
    can_accept = distances_to(links, _accepting(arcs)).keys()
    undecided = sorted(can_reject & can_accept | {0})
    numbers = {state: number for number, state in enumerate(undecided)}

    def redirect(decision: Decision) -> Decision:
        if isinstance(decision, Question):
            yes, no = redirect(decision.yes), redirect(decision.no)
            return yes if yes == no else Question(decision.atom, yes, no)
        if decision.target not in can_accept:
            return Edge(ACCEPTS_NONE, Marks())
        if decision.target not in can_reject:
            return Edge(ACCEPTS_ALL, Marks())
        return Edge(numbers[decision.target], decision.marks)

    states = tuple(redirect(automaton.states[state]) for state in undecided)
    return Automaton(automaton.atoms, states, automaton.pairs)


def _cycles(arcs: list[_Arc]) -> list[list[_Arc]]:
    """The arcs inside each strongly connected component."""
    component = strong_components((source, edge.target) for source, edge in arcs)
    groups: dict[int, list[_Arc]] = {}
    for source, edge in arcs:
        if component[source] == component[edge.target]:
            groups.setdefault(component[source], []).append((source, edge))
    return list(groups.values())


def _accepting(arcs: list[_Arc]) -> list[int]:
    """States on accepting cycles, found by removing the Fin arcs that no Inf arc pays for."""
    states = []
    for cycle in _cycles(arcs):
        seen = Marks()
        for _, edge in cycle:
            seen = seen.union(edge.marks)
        if unpaid := seen.fin & ~seen.inf:
            states += _accepting([arc for arc in cycle if not arc[1].marks.fin & unpaid])
        else:
            states += [source for source, _ in cycle]
    return states
