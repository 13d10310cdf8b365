"""Runs a generated program as docs/language.md says, and lists every state that it can reach."""

from itertools import product
from typing import NamedTuple

from trust.finite.programs import STAR, Assign, Choose, If, Labelled, Simple, While
from trust.finite.terms import Ndet, Place, holds, parts

_MAX_STATES = 1_500
_MAX_VALUE = 40


class TooLarge(Exception):
    """The program may have infinitely many states."""


class Again(NamedTuple):
    """Stands after a loop's body, where `break` can find it."""

    loop: While


class State(NamedTuple):
    ahead: tuple
    """The statements that are yet to run."""
    values: tuple


class Machine:
    """`moves` gives each state's options for the scheduler, each as the set of possible outcomes.

    An outcome in which the run is blocked is None.
    """

    def __init__(self, program):
        self.names = [declaration.name for declaration in program.declarations]
        self.targets = dict(_label_targets(program.body, ()))
        self.places = {ahead[0]: f"at({label})" for label, ahead in self.targets.items()}
        self.initial = [self._state(program.body, s) for s in _initial_scopes(program)]
        self.moves = {}
        pending = list(self.initial)
        while pending:
            state = pending.pop()
            if state is not None and state not in self.moves:
                self.moves[state] = list(self._options(state)) or [{None}]
                pending += set().union(*self.moves[state])
                if len(self.moves) > _MAX_STATES:
                    raise TooLarge

    def statement(self, state):
        first = state.ahead[0] if state.ahead else None
        return first.loop if isinstance(first, Again) else first

    def scope(self, state):
        place = self.places.get(self.statement(state)) if state.ahead else str(Place())
        return {"@": place, **dict(zip(self.names, state.values, strict=True))}

    def _state(self, ahead, scope):
        values = tuple(scope[name] for name in self.names)
        if any(abs(value) > _MAX_VALUE or value.denominator > 2 for value in values):
            raise TooLarge
        if ahead and isinstance(ahead[0], Labelled):
            ahead = (ahead[0].statement, *ahead[1:])
        return State(ahead, values)

    def _options(self, state):
        scope, rest = self.scope(state), state.ahead[1:]

        def branch(test, yes, no):
            ways = {True: self._state(yes, scope)}
            ways[False] = None if no is None else self._state(no, scope)
            if test == STAR:
                return [{ways[True]}, {ways[False]}]
            return [{ways[truth] for truth in test.values(s)} for s in _picks(test, scope)]

        match self.statement(state):
            case None:
                return [{state}]
            case Assign() as assign:
                return self._assignments(assign, rest, scope)
            case If(test, then, otherwise):
                return branch(test, then + rest, otherwise + rest)
            case While(test, body) as loop:
                return branch(test, (*body, Again(loop), *rest), rest)
            case Choose(arms):
                enabled = (body for guard, body in arms if holds(guard, scope))
                return [{self._state(body + rest, scope)} for body in enabled]
            case Simple("assume", condition):
                return branch(condition, rest, None)
            case Simple("goto", label):
                rest = self.targets[label]
            case Simple("break"):
                loop_end = next(i for i, each in enumerate(rest) if isinstance(each, Again))
                rest = rest[loop_end + 1 :]
        return [{self._state(rest, scope)}]

    def _assignments(self, assign, rest, scope):
        for picked in _picks(assign.values, scope):
            yield {
                self._state(rest, scope | dict(zip(assign.names, drawn, strict=True)))
                for drawn in product(*(value.values(picked) for value in assign.values))
            }


def _picks(terms, scope):
    """The scope with each way to pick the `ndet`s, which comes before anything is drawn."""
    ndets = list(parts(terms, Ndet))
    for picks in product(*(ndet.options(scope) for ndet in ndets)):
        yield scope | dict(zip(ndets, picks, strict=True))


def _initial_scopes(program):
    scopes = [{}]
    for declaration in program.declarations:
        initial = declaration.initial
        scopes = [
            scope | {declaration.name: value}
            for scope in scopes
            for value in (initial if isinstance(initial, range) else initial.values(scope))
        ]
    return scopes


def _label_targets(block, after):
    """Each label, with all that lies ahead of a run which jumps to it."""
    for index, statement in enumerate(block):
        rest = block[index + 1 :] + after
        if isinstance(statement, Labelled):
            yield statement.label, (statement.statement, *rest)
            statement = statement.statement
        match statement:
            case If(_, then, otherwise):
                yield from _label_targets(then, rest)
                yield from _label_targets(otherwise, rest)
            case While(_, body):
                yield from _label_targets(body, (Again(statement), *rest))
            case Choose(arms):
                for _, body in arms:
                    yield from _label_targets(body, rest)
