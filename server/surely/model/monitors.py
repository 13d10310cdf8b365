"""Automata for Boolean combinations of the common patterns.

They need no Spot, so these formulas and their certificates work alike on every platform.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from itertools import product
from typing import cast

from surely.model.ltl import Letter, Ltl, Machine, Marks, Operator, negate

_MAX_CLAUSES = 16
_OPEN, _MET, _MISSED, _OWED = range(4)

_Step = Callable[[int, Letter], tuple[int, bool]]


@dataclass(frozen=True)
class _Monitor:
    """Starts in `_OPEN` and raises a flag on some steps."""

    step: _Step
    recurring: bool = True
    """Whether it accepts when the flag is raised infinitely often, or when it is not."""


def translate(formula: Ltl) -> Machine | None:
    """None if the formula is not made of the patterns."""
    monitors: dict[Ltl, _Monitor] = {}
    clauses = _clauses(formula, monitors)
    if clauses is None:
        return None
    numbers = {pattern: number for number, pattern in enumerate(monitors)}
    members = [[(numbers[p], monitors[p].recurring) for p in clause] for clause in clauses]

    def step(state: Hashable, letter: Letter) -> tuple[Hashable, Marks]:
        states, turns = cast(tuple[tuple[int, ...], tuple[int, ...]], state)
        moves = [m.step(s, letter) for m, s in zip(monitors.values(), states, strict=True)]
        fin = inf = 0
        next_turns = []
        for pair, (clause, turn) in enumerate(zip(members, turns, strict=True)):
            # The clause fails only if all its finite flags recur, so wait for each in turn.
            finite = [moves[number][1] for number, recurring in clause if not recurring]
            while turn < len(finite) and finite[turn]:
                turn += 1
            fin |= (turn == len(finite)) << pair
            inf |= any(moves[number][1] for number, recurring in clause if recurring) << pair
            next_turns.append(0 if turn == len(finite) else turn)
        return (tuple(target for target, _ in moves), tuple(next_turns)), Marks(fin & ~inf, inf)

    return Machine(((_OPEN,) * len(monitors), (0,) * len(clauses)), step, len(clauses))


def _clauses(formula: Ltl, monitors: dict[Ltl, _Monitor]) -> list[list[Ltl]] | None:
    """A conjunctive normal form over patterns, whose monitors are added to `monitors`."""
    if monitor := _monitor(formula):
        monitors.setdefault(formula, monitor)
        return [[formula]]
    match formula:
        case Operator("and" | "or" as symbol, operands):
            pass
        case Operator("not", (Operator("and" | "or" as dual, inner),)):
            symbol, operands = "or" if dual == "and" else "and", tuple(map(negate, inner))
        case Operator("->", (a, b)):
            symbol, operands = "or", (negate(a), b)
        case Operator("not", (Operator("->", (a, b)),)):
            symbol, operands = "and", (a, negate(b))
        case Operator("<->", (a, b)):
            symbol, operands = "and", (Operator("->", (a, b)), Operator("->", (b, a)))
        case Operator("not", (Operator("<->", (a, b)),)):
            return _clauses(Operator("<->", (a, negate(b))), monitors)
        case _:
            return None
    clauses: list[list[Ltl]] = [] if symbol == "and" else [[]]
    for operand in operands:
        part = _clauses(operand, monitors)
        if part is None:
            return None
        clauses = clauses + part if symbol == "and" else [a + b for a, b in product(clauses, part)]
        if len(clauses) > _MAX_CLAUSES:
            return None
    return clauses


def _monitor(formula: Ltl) -> _Monitor | None:
    if _is_literal(formula):
        return _until(None, formula, otherwise=_MISSED)
    match formula:
        case Operator("not", (inner,)):
            monitor = _monitor(inner)
            return monitor and replace(monitor, recurring=not monitor.recurring)
        case Operator("F", (p,)) if _is_literal(p):
            return _until(None, p, otherwise=_OPEN)
        case Operator("G", (p,)) if _is_literal(p):
            return _monitor(negate(Operator("F", (negate(p),))))
        case Operator("U", (p, q)) if _is_literal(p) and _is_literal(q):
            return _until(p, q, otherwise=_OPEN)
        case Operator("G", (Operator("F", (p,)),)) if _is_literal(p):
            return _Monitor(lambda state, letter: (state, _holds(p, letter)))
        case Operator("F", (Operator("G", (p,)),)) if _is_literal(p):
            return _Monitor(lambda state, letter: (state, not _holds(p, letter)), recurring=False)
        case Operator("G", (Operator("->", (p, Operator("F" | "X" as symbol, (q,)))),)) if (
            _is_literal(p) and _is_literal(q)
        ):
            return _eventual_response(p, q) if symbol == "F" else _next_response(p, q)
    return None


def _until(keep: Ltl | None, goal: Ltl, otherwise: int) -> _Monitor:
    def step(state: int, letter: Letter) -> tuple[int, bool]:
        if state == _OPEN:
            if _holds(goal, letter):
                state = _MET
            else:
                state = otherwise if keep is None or _holds(keep, letter) else _MISSED
        return state, state == _MET

    return _Monitor(step)


def _eventual_response(trigger: Ltl, response: Ltl) -> _Monitor:
    def step(state: int, letter: Letter) -> tuple[int, bool]:
        owed = (state == _OWED or _holds(trigger, letter)) and not _holds(response, letter)
        return _OWED if owed else _OPEN, not owed

    return _Monitor(step)


def _next_response(trigger: Ltl, response: Ltl) -> _Monitor:
    def step(state: int, letter: Letter) -> tuple[int, bool]:
        if state == _MISSED or (state == _OWED and not _holds(response, letter)):
            return _MISSED, False
        return _OWED if _holds(trigger, letter) else _OPEN, True

    return _Monitor(step)


def _is_literal(formula: Ltl) -> bool:
    return isinstance(formula, int) or isinstance(negate(formula), int)


def _holds(literal: Ltl, letter: Letter) -> bool:
    return letter[literal] if isinstance(literal, int) else not _holds(negate(literal), letter)
