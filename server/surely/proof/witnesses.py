"""What makes a witness show a violation of positive probability."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from surely.model.constraint import Constraint, Junction, all_of, compare
from surely.model.distributions import UniformInt, extent
from surely.model.polynomial import Poly, Rational
from surely.model.product import INITIAL, Product
from surely.model.steps import Node, Sink, Transition
from surely.proof.arenas import negated_pairs
from surely.proof.arguments import (
    invariant_obligations,
    ranking_obligations,
    require_local,
    require_well_formed,
)
from surely.proof.certificate import Barrier, Invalid, Stride, Tail, Witness
from surely.proof.components import bounded_change, values_after
from surely.proof.obligations import Obligation

MAX_BITS = 8192


@dataclass(frozen=True)
class State:
    """A concrete state that stands for a set of states of positive probability."""

    node: Node | Sink
    values: Mapping[str, Rational]
    blurred: frozenset[str] = frozenset()
    """The variables that depend on a continuous draw, and so vary within that set."""

    def meets(self, constraint: Constraint) -> bool:
        """Whether the constraint holds here and, by continuity, for all draws close enough."""
        value = constraint.form.evaluate(self.values)
        if value == constraint.bound and not self.blurred.isdisjoint(constraint.form.variables):
            return False
        return constraint.admits(value)


def initial_state(values: Mapping[str, Rational], product: Product) -> State:
    names = product.variables(INITIAL)
    if names - values.keys():
        raise Invalid("the run does not give every initial value")
    _require_integers(values, product)
    return State(INITIAL, {name: values[name] for name in sorted(names)})


def take(state: State, stride: Stride, product: Product) -> State:
    """The state after one stride, which must have positive probability."""
    transitions = product.transitions(state.node) if isinstance(state.node, Node) else ()
    if not 0 <= stride.transition < len(transitions):
        raise Invalid("the run takes a transition that does not exist")
    transition = transitions[stride.transition]
    if not 0 <= stride.branch < len(transition.branches):
        raise Invalid("the run takes a branch that does not exist")
    branch, draws = transition.branches[stride.branch], product.program.draws
    read = {name for name in branch.reads if name in draws}
    if stride.values.keys() != read.union(transition.picks):
        raise Invalid("a stride must give exactly the values that its step draws and picks")
    _require_integers(stride.values, product)
    continuous = {symbol for symbol in read if not isinstance(draws[symbol], UniformInt)}
    during = State(state.node, {**state.values, **stride.values}, state.blurred | continuous)
    needs = [*transition.guard.constraints, compare(branch.probability, ">")]
    for symbol in read:
        low, high = extent(draws[symbol])
        needs += [] if low is None else [compare(Poly.variable(symbol), ">=", low)]
        needs += [] if high is None else [compare(Poly.variable(symbol), "<=", high)]
    for need in needs:
        if not during.meets(need):
            raise Invalid(f"the run needs `{need}`, which does not hold with positive probability")
    if isinstance(branch.target, Sink):
        return State(branch.target, {})
    polys = {
        n: branch.update.get(n, Poly.variable(n)) for n in sorted(product.variables(branch.target))
    }
    values = {name: poly.evaluate(during.values) for name, poly in polys.items()}
    if any(value.height_bits() > MAX_BITS for value in values.values()):
        raise Invalid(f"a value of the run passes the limit of {MAX_BITS:,} bits")
    return State(
        branch.target,
        values,
        frozenset(name for name, poly in polys.items() if poly.variables & during.blurred),
    )


def _require_integers(values: Mapping[str, Rational], product: Product) -> None:
    if any(value.q != 1 and name in product.program.integers for name, value in values.items()):
        raise Invalid("the run gives an integer a fractional value")


def witness_obligations(witness: Witness, product: Product) -> Iterator[Obligation]:
    state = initial_state(witness.initial, product)
    for stride in witness.strides:
        state = take(state, stride, product)
    tail = witness.tail
    if tail is None:
        if state.node is not Sink.VIOLATED:
            raise Invalid("the run does not end in a violation")
        return
    require_well_formed(tail.argument, product)
    if tail.barrier:
        require_local(tail.barrier.functions, tail.argument, product)
    if not enters(state, tail):
        raise Invalid("the run does not enter its tail with positive probability")
    yield from tail_obligations(tail, product)


def enters(state: State, tail: Tail) -> bool:
    node, invariants = state.node, tail.argument.invariants
    if isinstance(node, Sink) or node not in invariants:
        return False
    return all(map(state.meets, [*invariants[node], *behind(tail.barrier, node)]))


def behind(barrier: Barrier | None, node: Node) -> list[Constraint]:
    return [compare(barrier.functions.get(node, Poly({})), "<=")] if barrier else []


def scheduled(tail: Tail, product: Product) -> list[Transition]:
    """The transitions that the scheduler takes, with its values filled in."""
    transitions = []
    for node in tail.argument.invariants:
        for transition in product.transitions(node):
            if transition.key in tail.argument.live:
                picks = tail.picks.get(transition.key, {})
                _require_playable(picks, transition, product)
                transitions.append(confined(transition.picking(picks), tail.barrier))
    return transitions


def confined(transition: Transition, barrier: Barrier | None) -> Transition:
    return replace(transition, guard=transition.guard.assuming(behind(barrier, transition.source)))


def _require_playable(picks: Mapping[str, Poly], transition: Transition, product: Product) -> None:
    if picks.keys() != set(transition.picks):
        raise Invalid("the scheduler must give exactly the values that it picks")
    integers = product.program.integers
    for symbol, value in picks.items():
        if value.variables - product.variables(transition.source):
            raise Invalid("the scheduler reads something that is not part of the state")
        if symbol in integers and not value.is_integer_valued(integers):
            raise Invalid("the scheduler may pick a fraction for an integer")


def tail_obligations(tail: Tail, product: Product) -> Iterator[Obligation]:
    if not 0 <= tail.pair < product.automaton.pairs:
        raise Invalid("the tail names a Streett pair that does not exist")
    transitions, draws = scheduled(tail, product), product.program.draws
    for node in tail.argument.invariants:
        yield from never_blocks(node, transitions, tail.barrier, product)
    yield from invariant_obligations(tail.argument.invariants, transitions, [Sink.VIOLATED], draws)
    if barrier := tail.barrier:
        for transition in transitions:
            now = barrier.functions.get(transition.source, Poly({}))
            nexts = values_after(barrier.functions, transition.onward())
            yield from bounded_change(
                transition, now, nexts, barrier.noise.get(transition.key), draws
            )
    yield from ranking_obligations(tail.argument, transitions, negated_pairs(tail.pair), draws)


def never_blocks(
    node: Node, transitions: Sequence[Transition], barrier: Barrier | None, product: Product
) -> Iterator[Obligation]:
    guards = tuple(all_of(t.guard.constraints) for t in transitions if t.source == node)
    pinned = {name: Poly.constant(value) for name, value in node.pinned}
    cell = [constraint.substitute(pinned) for constraint in node.cell] if node.in_cell else []
    here = product.everything.assuming(cell + behind(barrier, node))
    for index, gap in enumerate(here.cases(Junction(False, guards).negated())):
        yield Obligation(node, gap, None, "NeverBlocks", detail=str(index))
