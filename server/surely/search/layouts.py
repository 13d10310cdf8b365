"""Ways to divide a program into nodes: large steps at first, then finer where a proof is stuck."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from surely.model.constraint import Constraint, compare, constraints_in
from surely.model.cube import Cube
from surely.model.distributions import expectation
from surely.model.polynomial import Poly, Rational, total
from surely.model.product import Product
from surely.model.program import START, Assign, Program, conditions, is_temporary
from surely.model.steps import Layout, Node, Transition

Splitter = Callable[[Product, Sequence[Transition]], list[Constraint]]

_MAX_PATHS = 12
_MAX_SPLITS = 4


def plain(program: Program) -> Layout:
    """Cut before a statement once too many paths lead to it for one step."""
    cuts: set[int] = set()

    @cache
    def paths_from_a_cut(location: int) -> int:
        if location == START or location in program.loop_heads:
            return 1
        paths = sum(map(paths_from_a_cut, program.predecessors[location]))
        if paths > _MAX_PATHS and program.is_visible(location):
            cuts.add(location)
            return 1
        return paths

    for statement in range(START, program.end):
        paths_from_a_cut(statement)
    return Layout(frozenset(cuts))


def with_pins(
    layout: Layout, program: Program, facts: Mapping[Node, Sequence[Constraint]], values: int
) -> Layout:
    """Pin the flags, and the integers that have at most so many values at every loop head."""
    everything = Cube.everything(program.integers)
    sizes: dict[str, list[Rational | None]] = {}
    live = program.live_variables(frozenset())
    for node in (node for node in facts if node.location in program.loop_heads):
        cube = everything.assuming(facts[node])
        bounded = {name for form in cube.ranges for name in form.variables}
        for name in (live[node.location] | bounded) & program.integers:
            known = cube.range_of(Poly.variable(name))
            size = known.upper.bound - known.lower.bound if known.lower and known.upper else None
            sizes.setdefault(name, []).append(size)
    small = {
        name for name, each in sizes.items() if all(s is not None and s < values for s in each)
    }
    return replace(layout, pins=frozenset(small | _flags(program)))


def _flags(program: Program) -> set[str]:
    """The variables that are given nothing but constants, each other, or their own opposites."""
    actions = (location.action for location in program.locations)
    assigned = [item for a in actions if isinstance(a, Assign) for item in a.values.items()]
    flags = {name for name, _ in assigned}

    def is_copy(name: str, poly: Poly) -> bool:
        is_toggle = poly + Poly.variable(name) == Poly.constant(poly.offset)
        is_other = any(poly == Poly.variable(other) for other in poly.variables & flags)
        return poly.is_constant or is_toggle or is_other

    while counters := {
        name for name, poly in assigned if name in flags and not is_copy(name, poly)
    }:
        flags -= counters
    return {name for name in flags if not is_temporary(name)}


def with_everything_pinned(layout: Layout, program: Program) -> Layout:
    assigned = (a.values for place in program.locations if isinstance(a := place.action, Assign))
    return replace(layout, pins=frozenset(program.variables).union(*assigned, program.integers))


def with_splits(
    layout: Layout, product: Product, stuck: Sequence[Transition], splits: Iterable[Constraint]
) -> Layout:
    """Split at the loop heads that the stuck transitions start from."""
    locations = {transition.source.location for transition in stuck}
    heads = locations & product.program.loop_heads or product.program.loop_heads
    unpinned = (split for split in splits if not split.form.variables <= layout.pins)
    distinct = {frozenset(product.everything.split(split)): split for split in unpinned}
    chosen = {
        head: tuple(
            [s for s in distinct.values() if s.form.variables <= product.live[head]][:_MAX_SPLITS]
        )
        for head in sorted(heads)
    }
    return replace(layout, splits={head: found for head, found in chosen.items() if found})


def guard_splits(product: Product, stuck: Sequence[Transition]) -> list[Constraint]:
    """The comparisons that tell the stuck transitions apart, after those of the user's hints."""
    program = product.program
    hints = [
        c for clauses in program.hints.values() for hint in clauses for c in constraints_in(hint)
    ]
    guards = [constraint for transition in stuck for constraint in transition.guard.constraints]
    deciding = [c for c in guards if any(t.guard.decide(c) is False for t in stuck)]
    tested = [
        constraint
        for location in program.locations[START + 1 :]
        if location.statement != START
        for condition in conditions(location.action)
        for constraint in constraints_in(condition)
    ]
    names = {name for constraint in guards for name in constraint.form.variables}
    related = [c for c in tested if not c.form.variables.isdisjoint(names) and c not in guards]
    return [*hints, *sorted(deciding, key=lambda c: (c.form.degree, len(c.form.terms))), *related]


def sign_splits(product: Product, stuck: Sequence[Transition]) -> list[Constraint]:
    """The directions in which the stuck transitions move what their guards compare."""
    forms = dict.fromkeys(form for transition in stuck for form in transition.guard.ranges)
    changes = []
    for transition in stuck:
        for form in forms:
            each = [form.substitute(branch.update) - form for branch in transition.branches]
            weighted = (b.probability * c for b, c in zip(transition.branches, each, strict=True))
            changes += [total(weighted), *each]
    means = [expectation(change, product.program.draws) for change in changes]
    polys = [mean for mean in means if mean and not mean.is_constant]
    # A product takes its sign from its factors.
    products = [m for poly in (*forms, *polys) for m in poly.terms if len(m) > 1]
    factors = [Poly.variable(name) for monomial in products for name in monomial]
    ordered = sorted([*factors, *polys], key=lambda poly: poly.degree)
    return [compare(poly, "==") for poly in ordered]


def far_splits(product: Product, stuck: Sequence[Transition]) -> list[Constraint]:
    """A bounded middle, where a fixed chance can do, apart from far ends, where a drift must."""
    guards = [c for t in stuck for c in t.guard.constraints if c.form.degree == 1]
    polys = [p for t in stuck for branch in t.branches for p in branch.update.values()]
    sizes = [abs(c.bound) for c in guards] + [abs(c) for p in polys for c in p.terms.values()]
    far = 4 * max([Rational(4), *sizes]).ceil()
    forms = list(dict.fromkeys(guard.form for guard in guards))[:2]
    ends = [compare(form * sign, ">", Rational(far)) for form in forms for sign in (1, -1)]
    return ends + guards
