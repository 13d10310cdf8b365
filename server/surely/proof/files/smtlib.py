"""Obligations as one SMT-LIB script, for any solver to confirm."""

from collections.abc import Iterator, Sequence

from surely.model.constraint import all_of
from surely.model.program import Program
from surely.model.properties import Goal
from surely.model.smt import script, symbols
from surely.proof.certificate import Evidence
from surely.proof.checker import obligations

HEADER = "; Each query asks for a state that breaks one obligation, so each answer must be unsat.\n"


def queries(
    name: str, evidence: Evidence, program: Program, goals: Sequence[Goal]
) -> Iterator[str]:
    for title, obligation, argument in obligations(evidence, program, goals):
        denial = [obligation.goal.negated()] if obligation.goal else []
        broken = all_of(
            [*argument.invariants[obligation.node], *obligation.premise.constraints, *denial]
        )
        legend = ", ".join(f"{symbol} is {n!a}" for n, symbol in symbols(broken).items())
        yield (
            f"\n; {name!a}: {title}\n; {legend}\n(set-logic ALL)\n"
            f"{script(broken, program.integers)}(check-sat)\n(reset)\n"
        )
