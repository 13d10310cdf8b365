"""Schedulers that may keep a run inside an arena, and trial runs that weed out most of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random

from surely.model.graphs import distances_to
from surely.model.polynomial import Poly, Rational, approximate
from surely.model.product import Product
from surely.model.steps import Key, Node, Transition
from surely.proof.arenas import Arena
from surely.proof.certificate import Stride
from surely.search.budget import Budget
from surely.search.runs.moves import Run, draws_of, may_take
from surely.search.runs.values import drawn

_CONSTANTS = (0, 1, -1, 2, -2, 10, -10, 1000, -1000)


@dataclass(frozen=True)
class Policy:
    options: Mapping[Node, Sequence[Transition]]
    """In order of preference, with the picks filled in."""
    picks: Mapping[Key, Mapping[str, Poly]]


def staying(arena: Arena, product: Product) -> list[Transition]:
    """The product's own transitions that cannot leave the arena."""
    own = (product.transitions(node)[index] for node, index in arena.transitions)
    return [t for t in own if len(arena.inside(t)) == len(t.branches)]


def has_choices(transitions: Sequence[Transition]) -> bool:
    last: dict[Node, list[Transition]] = {}
    for transition in transitions:
        siblings = last.setdefault(transition.source, [])
        if transition.picks or any(overlap(transition, other) for other in siblings):
            return True
        siblings.append(transition)
    return False


def overlap(one: Transition, other: Transition) -> bool:
    return not one.guard.assuming(other.guard.constraints).is_empty


def policy(arena: Arena, transitions: Sequence[Transition], product: Product, seed: int) -> Policy:
    """Heads for the Fin steps. Seed 0 makes the plainest choices, and the others random ones."""
    random = Random(seed)
    failing = [t for t in transitions if any(arena.pair.is_fin(b.marks) for b in t.branches)]
    links = ((t.source, target) for t in transitions for _, _, target in t.onward())
    hops = distances_to(links, [transition.source for transition in failing])

    def preference(transition: Transition) -> tuple[float, float]:
        ahead = min(hops.get(target, len(hops)) for _, _, target in transition.onward())
        # Every fourth policy ignores the graph, which can hide the way that the values allow.
        distance = 0 if transition in failing or seed % 4 == 3 else ahead + 1
        return distance, random.random() if seed else 0

    options: dict[Node, list[Transition]] = {}
    picks: dict[Key, dict[str, Poly]] = {}
    for transition in sorted(transitions, key=preference):
        chosen: dict[str, Poly] = {}
        for symbol in transition.picks:
            playable = list(_playable(symbol, transition.picking(chosen), product))
            chosen[symbol] = random.choice(playable) if seed else playable[0]
        if chosen:
            picks[transition.key] = chosen
        options.setdefault(transition.source, []).append(transition.picking(chosen))
    return Policy(options, picks)


def _playable(symbol: str, transition: Transition, product: Product) -> Iterator[Poly]:
    """Values at the ends of what the guard allows, constants, and the variables' old values."""
    integers, names = product.program.integers, product.variables(transition.source)
    ends, inside = [], []
    for constraint in transition.guard.constraints:
        parts = constraint.slack.coefficients({symbol})
        factor, rest = parts.get((symbol,)), parts.get((), Poly({}))
        if factor and factor.is_constant and len(parts) <= 2 and rest.variables <= names:
            end, inward = rest * (-1 / factor.offset), 1 if factor.offset > 0 else -1
            ends.append(end)
            inside += [end + inward * step for step in (0, 1, 10)]
    if len(ends) == 2:
        inside.append((ends[0] + ends[1]) * Rational(1, 2))
    kept = [Poly.variable(name) for name in sorted(names)[:4]]
    found = False
    for value in dict.fromkeys([*inside, *map(Poly.constant, _CONSTANTS), *kept]):
        is_typed = symbol not in integers or value.is_integer_valued(integers)
        if is_typed and not transition.picking({symbol: value}).guard.is_empty:
            found = True
            yield value
    if not found:
        yield Poly({})


def trial(
    run: Run, scheduler: Policy, length: int, product: Product, random: Random, budget: Budget
) -> list[Run] | None:
    """The run after each of some random steps. None if the policy gets stuck."""
    runs, draws = [run], product.program.draws
    while len(runs) <= length:
        budget.spend(120)
        state = runs[-1].state
        options = scheduler.options.get(state.node, ()) if isinstance(state.node, Node) else ()
        transition = next((t for t in options if may_take(state, t)), None)
        if transition is None:
            return None
        weights = [approximate(b.probability.evaluate(state.values)) for b in transition.branches]
        if min(weights) < 0:
            return None
        (index,) = random.choices(range(len(weights)), weights)
        picks = scheduler.picks.get(transition.key, {})
        own = product.transitions(transition.source)[transition.key[1]].branches[index]
        values = {symbol: poly.evaluate(state.values) for symbol, poly in picks.items()}
        values |= {symbol: drawn(draws[symbol], random) for symbol in draws_of(own, product)}
        longer = runs[-1].then(Stride(transition.key[1], index, values), product)
        if longer is None:
            # Mostly because the numbers have exploded, which is a good sign.
            return runs if len(runs) > 4 else None
        runs.append(longer)
    return runs
