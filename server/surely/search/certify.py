"""Turns what the search believes into an argument that the checker will accept.

Only the facts that some obligation needs are kept, which makes certificates short to read and
quick to check.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from surely.model.constraint import Constraint
from surely.model.polynomial import Poly
from surely.model.steps import Branch, Node, Transition
from surely.proof.arguments import named, preserves
from surely.proof.certificate import Argument, Identity
from surely.proof.obligations import Draws, Obligation
from surely.search.arithmetic.prover import Discharge, Effort
from surely.search.toolbox import Toolbox


def certify(
    draft: Argument,
    obligations: Callable[[Argument], Iterable[Obligation]],
    transitions: Sequence[Transition],
    draws: Draws,
    tools: Toolbox,
) -> Argument | None:
    """`transitions` are the draft's live ones. None if some obligation cannot be discharged."""
    incoming: dict[Node, list[tuple[Transition, Branch]]] = {node: [] for node in draft.invariants}
    for transition in transitions:
        for _, branch, target in transition.onward():
            incoming.get(target, []).append((transition, branch))
    needed: dict[Node, set[Poly]] = {node: set() for node in draft.invariants}
    discharges: dict[Obligation, Discharge] = {}
    pending = list(obligations(replace(draft, invariants=dict.fromkeys(draft.invariants, ()))))
    while pending:
        obligation = pending.pop()
        if obligation in discharges:
            continue
        node = obligation.node
        facts = draft.invariants[node]
        discharge = _discharge(obligation, facts, tools)
        if discharge is None:
            return None
        discharges[obligation] = discharge
        for fact in facts:
            if fact.form in discharge.forms and fact.form not in needed[node]:
                pending += [preserves(t, branch, fact, draws) for t, branch in incoming[node]]
        needed[node] |= discharge.forms & {fact.form for fact in facts}
    argument = replace(draft, invariants=_only(draft.invariants, needed))
    identities: dict[str, Identity] = {}
    for name, obligation in named(obligations(argument), argument):
        if identity := discharges[obligation].identity:
            identities[name] = identity
    return replace(argument, identities=identities)


def _discharge(
    obligation: Obligation, facts: Sequence[Constraint], tools: Toolbox
) -> Discharge | None:
    if tools.prover.prove(obligation, (), Effort.GLANCE):
        return Discharge(frozenset())
    discharge = tools.prover.prove(obligation, facts)
    if discharge and discharge.identity:
        # Where the obligation's own premise is as strong, the invariant's fact plays no part.
        own = obligation.counterexamples(())
        factors = (factor for term in discharge.identity for factor in term.factors)
        return replace(discharge, forms=frozenset(f.form for f in factors if not own.decide(f)))
    return discharge


def _only(
    facts: Mapping[Node, tuple[Constraint, ...]], forms: Mapping[Node, set[Poly]]
) -> dict[Node, tuple[Constraint, ...]]:
    return {node: tuple(f for f in facts[node] if f.form in forms[node]) for node in facts}
