"""The truth about a generated program, by end-component analysis of its explicit states.

Nothing here comes from Surely. Surely builds Streett automata for a formula's conjuncts; this takes
Spot's Emerson-Lei automaton for the negation of the whole formula.
"""

from fractions import Fraction
from itertools import product

import rustworkx
import spot
from spot import buddy

from trust.finite.interpreter import Machine, TooLarge
from trust.finite.programs import Simple, Temporal, While
from trust.finite.terms import Place, Variable, holds, parts

_SPOT_SYMBOLS = {"not": "!", "and": "&", "or": "|"}
_MAX_AUTOMATON_STATES = 60
# Wide and fine enough for atoms that compare three variables with each other and with -1 to 5.
_INTEGERS = range(-4, 9)
_REALS = [Fraction(quarters, 4) for quarters in range(-18, 31)]


def truths(program):
    """Whether each property holds almost surely, by the name that Surely gives it."""
    machine = Machine(program)
    formula = program.spec or Temporal("F", (Place(),))
    found = {"spec1" if program.spec else "terminates": _satisfies(machine, formula, program)}
    asserts = [(s, s.argument) for s in parts(program.body, Simple) if s.keyword == "assert"]
    hints = [(loop, loop.invariant) for loop in parts(program.body, While) if loop.invariant]
    for kind, claims in (("assert", asserts), ("invariant", hints)):
        for number, (statement, condition) in enumerate(claims, 1):
            there = (state for state in machine.moves if machine.statement(state) is statement)
            found[f"{kind}{number}"] = all(holds(condition, machine.scope(s)) for s in there)
    return found


class _Violations:
    """A deterministic automaton that accepts the runs which violate a formula."""

    def __init__(self, formula):
        self.atoms = []
        self.automaton = spot.translate(
            f"!{self._text(formula)}", "generic", "deterministic", "complete"
        )
        if self.automaton.num_states() > _MAX_AUTOMATON_STATES:
            raise TooLarge
        assert spot.is_deterministic(self.automaton)
        self.initial = self.automaton.get_init_state_number()
        self._numbers = [self.automaton.register_ap(f"a{i}") for i in range(len(self.atoms))]
        self._steps = {}

    def _text(self, formula):
        if not isinstance(formula, Temporal):
            self.atoms.append(formula)
            return f"a{len(self.atoms) - 1}"
        symbol = _SPOT_SYMBOLS.get(formula.symbol, formula.symbol)
        *left, right = map(self._text, formula.operands)
        return f"({' '.join([*left, symbol, right])})"

    def letter(self, scope):
        return tuple(holds(atom, scope) for atom in self.atoms)

    def step(self, state, letter):
        """The next state, and the colours of the edge to it."""
        if (state, letter) not in self._steps:
            cube = buddy.bddtrue
            for number, truth in zip(self._numbers, letter, strict=True):
                cube &= buddy.bdd_ithvar(number) if truth else buddy.bdd_nithvar(number)
            (edge,) = (e for e in self.automaton.out(state) if e.cond & cube != buddy.bddfalse)
            self._steps[state, letter] = edge.dst, frozenset(edge.acc.sets())
        return self._steps[state, letter]

    def accepts(self, colours):
        return self.automaton.acc().accepting(spot.mark_t(list(colours)))


def _satisfies(machine, formula, program):
    violations = _Violations(formula)
    letters = {state: violations.letter(machine.scope(state)) for state in machine.moves}
    actions, blocked_in = [], set()
    pending = [(state, violations.initial) for state in machine.initial]
    seen = set(pending)
    while pending:
        node = state, memory = pending.pop()
        memory, colours = violations.step(memory, letters[state])
        for outcomes in machine.moves[state]:
            targets = {(outcome, memory) for outcome in outcomes if outcome is not None}
            if None in outcomes:
                blocked_in.add(memory)
            else:
                actions.append((node, colours, targets))
            pending += targets - seen
            seen |= targets
    if _can_recur(actions, violations.accepts):
        return False
    alphabet = _alphabet(violations, program) if blocked_in else ()
    return all(_can_be_satisfied(violations, memory, alphabet) for memory in blocked_in)


def _alphabet(violations, program):
    """The letters of all states, whether the program has them or not."""
    atoms = tuple(violations.atoms)
    read = {variable.name for variable in parts(atoms, Variable)}
    axes = {"@": {None, *map(str, parts(atoms, Place))}} | {
        each.name: _INTEGERS if each.keyword == "int" else _REALS
        for each in program.declarations
        if each.name in read
    }
    return {violations.letter(dict(zip(axes, at, strict=True))) for at in product(*axes.values())}


def _can_be_satisfied(violations, start, alphabet):
    actions, reached = [], [start]
    for memory in reached:
        for target, colours in {violations.step(memory, letter) for letter in alphabet}:
            actions.append((memory, colours, {target}))
            reached += [] if target in reached else [target]
    return _can_recur(actions, lambda colours: not violations.accepts(colours))


def _can_recur(actions, wanted):
    """Whether some end component has a wanted set of colours.

    An action is its source, its colours and its possible targets.
    """
    for component in _maximal_end_components(actions):
        colours = frozenset().union(*(colours for _, colours, _ in component))
        smaller = ([a for a in component if colour not in a[1]] for colour in colours)
        if wanted(colours) or any(_can_recur(each, wanted) for each in smaller):
            return True
    return False


def _maximal_end_components(actions):
    while True:
        numbers = {}
        graph = rustworkx.PyDiGraph()
        graph.extend_from_edge_list(
            [
                (numbers.setdefault(source, len(numbers)), numbers.setdefault(target, len(numbers)))
                for source, _, targets in actions
                for target in targets
            ]
        )
        groups = rustworkx.strongly_connected_components(graph)
        home = {number: index for index, group in enumerate(groups) for number in group}
        staying = {}
        for action in actions:
            source, _, targets = action
            if {home[numbers[target]] for target in targets} == {home[numbers[source]]}:
                staying.setdefault(home[numbers[source]], []).append(action)
        kept = [action for component in staying.values() for action in component]
        if len(kept) == len(actions):
            return list(staying.values())
        actions = kept
