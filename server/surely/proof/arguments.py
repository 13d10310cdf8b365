"""The obligations of a whole argument: its invariants, then its components."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from surely.model.constraint import Constraint, compare
from surely.model.distributions import has_density
from surely.model.product import INITIAL, Product
from surely.model.steps import Branch, Node, Sink, Transition
from surely.proof.arenas import Pair, applied, arenas, streett_pair
from surely.proof.certificate import Argument, Exit, Functions, Invalid, Lazy, Variant
from surely.proof.components import component_obligations
from surely.proof.obligations import Draws, Obligation, demand, taking

HARMLESS = (Sink.HOLDS, Sink.BLOCKED)


def proof_obligations(argument: Argument, product: Product) -> Iterator[Obligation]:
    """Together they make the product's goal hold with probability 1."""
    if argument.invariants.get(INITIAL) != ():
        raise Invalid("the invariant must allow every initial state")
    require_well_formed(argument, product)
    transitions = [t for node in argument.invariants for t in product.transitions(node)]
    for transition in transitions:
        if transition.key not in argument.live:
            yield demand("Dead", transition, transition.guard, None)
    live = [transition for transition in transitions if transition.key in argument.live]
    draws = product.program.draws
    yield from invariant_obligations(argument.invariants, live, HARMLESS, draws)
    pairs = [streett_pair(index) for index in range(product.automaton.pairs)]
    yield from ranking_obligations(argument, live, pairs, draws)


def require_well_formed(argument: Argument, product: Product) -> None:
    """Every node exists, and everything at a node is about that node's variables alone."""
    for node, facts in argument.invariants.items():
        if not (
            0 <= node.location < len(product.program.locations)
            and 0 <= node.state < len(product.automaton.states)
        ):
            raise Invalid("a node is not one of this program's")
        for fact in facts:
            require_local({node: fact.form}, argument, product)
    for block in argument.blocks:
        for component in block:
            if not isinstance(component, Exit):
                require_local(component.functions, argument, product)
            if isinstance(component, Variant):
                require_local(component.ceiling, argument, product)
            if isinstance(component, Lazy):
                require_local(component.pace or {}, argument, product)


def require_local(functions: Functions, argument: Argument, product: Product) -> None:
    for node, poly in functions.items():
        if node not in argument.invariants:
            raise Invalid("a function is given for a node that has no invariant")
        if foreign := poly.variables - product.variables(node):
            raise Invalid(f"`{min(foreign)}` is not part of the state where it is used")


def invariant_obligations(
    invariants: Mapping[Node, Sequence[Constraint]],
    transitions: Iterable[Transition],
    allowed: Collection[Sink],
    draws: Draws,
) -> Iterator[Obligation]:
    for transition in transitions:
        for index, branch in enumerate(transition.branches):
            target = branch.target
            if isinstance(target, Node) and target in invariants:
                for position, fact in enumerate(invariants[target]):
                    yield preserves(transition, branch, fact, draws, f"{index}.{position}")
            elif target not in allowed:
                premise = taking(transition, branch, branch.probability, draws)
                yield demand("Unreachable", transition, premise, None, index)


def preserves(
    transition: Transition, branch: Branch, fact: Constraint, draws: Draws, detail: str = ""
) -> Obligation:
    """That the fact holds, almost surely, after the branch."""
    goal = fact.substitute(branch.update)
    if goal.relation == "!=":
        # The zeros of a polynomial other than 0 have probability 0 under a density.
        dense = {n for n in goal.form.variables if n in draws and has_density(draws[n])}
        if dense:
            coefficients = goal.slack.coefficients(dense)
            simplest = min(coefficients, key=lambda m: (coefficients[m].degree, not m, m))
            goal = compare(coefficients[simplest], "!=")
    return demand(
        "Invariant", transition, taking(transition, branch, goal.form, draws), goal, detail
    )


def ranking_obligations(
    argument: Argument, transitions: Sequence[Transition], pairs: Sequence[Pair], draws: Draws
) -> Iterator[Obligation]:
    if len(argument.blocks) != len(pairs):
        raise Invalid(f"there must be one block for each of the {len(pairs)} Streett pairs")
    for number, (pair, block) in enumerate(zip(pairs, argument.blocks, strict=True), 1):
        ranking = applied(block, arenas(transitions, pair, argument.uses_leaving_rule))
        if ranking.stuck:
            raise Invalid("some loop is left that no component ranks")
        for position, (arena, component) in enumerate(ranking.steps, 1):
            for obligation in component_obligations(component, arena, draws):
                yield replace(obligation, rule=f"{obligation.rule} {number}.{position}")


def named(
    obligations: Iterable[Obligation], argument: Argument
) -> Iterator[tuple[str, Obligation]]:
    numbers = {node: number for number, node in enumerate(argument.invariants)}
    for obligation in obligations:
        transition = "" if obligation.transition is None else f".{obligation.transition}"
        name = f"{obligation.rule} at {numbers[obligation.node]}{transition} {obligation.detail}"
        yield name.rstrip(), obligation
