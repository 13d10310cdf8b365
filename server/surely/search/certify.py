"""Turns what the search believes into an argument that the checker will accept.

Only the facts that some obligation needs are kept, which makes certificates short to read and
quick to check.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from surely.model.constraint import Constraint, Relation
from surely.model.steps import Branch, Node, Transition
from surely.proof.arguments import named, preserves
from surely.proof.certificate import Argument, Identity
from surely.proof.obligations import Draws, Obligation
from surely.search.arithmetic.prover import Effort
from surely.search.toolbox import Toolbox


def certify(
    draft: Argument,
    obligations: Callable[[Argument], Iterable[Obligation]],
    transitions: Sequence[Transition],
    draws: Draws,
    tools: Toolbox,
) -> Argument | None:
    """`transitions` are the draft's live ones. None if some obligation cannot be discharged."""
    draft = replace(draft, invariants={n: _one_sided(f) for n, f in draft.invariants.items()})
    incoming: dict[Node, list[tuple[Transition, Branch]]] = {node: [] for node in draft.invariants}
    for transition in transitions:
        for _, branch, target in transition.onward():
            incoming.get(target, []).append((transition, branch))
    needed: dict[Node, set[Constraint]] = {node: set() for node in draft.invariants}
    discharges: dict[Obligation, Identity | None] = {}
    pending = list(obligations(replace(draft, invariants=dict.fromkeys(draft.invariants, ()))))
    while pending:
        obligation = pending.pop()
        if obligation in discharges:
            continue
        node = obligation.node
        found = _discharge(obligation, draft.invariants[node], tools)
        if found is None:
            return None
        used, discharges[obligation] = found
        for fact in used:
            if fact not in needed[node]:
                needed[node].add(fact)
                pending += [preserves(t, branch, fact, draws) for t, branch in incoming[node]]
    invariants = {
        node: tuple(fact for fact in facts if fact in needed[node])
        for node, facts in draft.invariants.items()
    }
    argument = replace(draft, invariants=invariants)
    identities = {
        name: identity
        for name, obligation in named(obligations(argument), argument)
        if (identity := discharges[obligation])
    }
    return replace(argument, identities=identities)


def _one_sided(facts: Iterable[Constraint]) -> tuple[Constraint, ...]:
    """An identity shows one inequality, so an equation is kept as two."""
    sides: dict[Relation, tuple[Relation, ...]] = {"==": (">=", "<=")}
    return tuple(
        replace(fact, relation=side)
        for fact in facts
        for side in sides.get(fact.relation, (fact.relation,))
    )


def _discharge(
    obligation: Obligation, facts: Sequence[Constraint], tools: Toolbox
) -> tuple[list[Constraint], Identity | None] | None:
    """The facts that it takes, and the identity if there is one."""
    if tools.prover.prove(obligation, (), Effort.GLANCE):
        return [], None
    discharge = tools.prover.prove(obligation, facts)
    if discharge is None:
        return None
    used = [fact for fact in facts if fact.form in discharge.forms]
    if discharge.identity is None and not obligation.counterexamples(used).is_empty:
        return used, None
    factors = [factor for term in discharge.identity or () for factor in term.factors]
    for fact in reversed(used.copy()):
        cube = obligation.counterexamples(other for other in used if other is not fact)
        if cube.is_empty or (factors and all(map(cube.decide, factors))):
            used.remove(fact)
    return used, discharge.identity
