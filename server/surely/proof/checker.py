"""The exact checker. `verified` and `refuted` come from here and from nowhere else."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from surely.model.product import Product
from surely.model.program import Program
from surely.model.properties import Goal
from surely.model.smt import Smt
from surely.proof.arguments import named, proof_obligations
from surely.proof.certificate import Argument, Evidence, Invalid, Witness
from surely.proof.identities import refutes
from surely.proof.obligations import Obligation
from surely.proof.witnesses import witness_obligations

_SMT_EFFORT = 2_000_000


@dataclass(frozen=True)
class Checked:
    holds: bool
    by_identity: int
    by_solver: int


def check(evidence: Evidence, program: Program, goals: Sequence[Goal]) -> Checked:
    """Raises `Invalid` unless the evidence settles the property that the goals make up."""
    smt = Smt(_SMT_EFFORT)
    by_identity = by_solver = 0
    for name, obligation, argument in obligations(evidence, program, goals):
        cube = obligation.counterexamples(argument.invariants[obligation.node])
        identity = argument.identities.get(name)
        if identity is not None and not (cube.is_empty or refutes(identity, cube)):
            raise Invalid(f"the identity for {name} does not hold")
        if cube.is_empty or identity is not None:
            by_identity += 1
        elif smt.is_impossible(cube.constraints, cube.integers):
            by_solver += 1
        else:
            raise Invalid(f"{name} cannot be shown: nothing rules out {cube}")
    return Checked(not isinstance(evidence, Witness), by_identity, by_solver)


def obligations(
    evidence: Evidence, program: Program, goals: Sequence[Goal]
) -> Iterator[tuple[str, Obligation, Argument]]:
    """The products are built afresh, so nothing that the search did to its own can matter."""
    if isinstance(evidence, Witness):
        if not 0 <= evidence.goal < len(goals):
            raise Invalid("the witness is for a conjunct that the property does not have")
        try:
            program = evidence.instance.of(program)
        except ValueError as error:
            raise Invalid(str(error)) from error
        product = Product(program, goals[evidence.goal].automaton, evidence.layout)
        pending = list(witness_obligations(evidence, product))
        parts = [(pending, evidence.tail.argument)] if evidence.tail else []
    else:
        if len(evidence) != len(goals):
            raise Invalid("there must be one proof for each conjunct of the property")
        parts = []
        for proof, goal in zip(evidence, goals, strict=True):
            product = Product(program, goal.automaton, proof.layout)
            parts.append((list(proof_obligations(proof.argument, product)), proof.argument))
    for pending, argument in parts:
        for name, obligation in named(pending, argument):
            yield name, obligation, argument
