"""Follows paths of a product with symbolic values, and has Z3 find a concrete run along each.

This finds what trying values cannot: the one input, or the narrow range of a draw, that matters.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from surely.model.constraint import Constraint, Relation, compare
from surely.model.cube import Cube
from surely.model.distributions import UniformInt, support
from surely.model.graphs import distances_to
from surely.model.polynomial import Poly, Rational
from surely.model.product import INITIAL, Product
from surely.model.steps import Key, Node, Sink, Transition
from surely.proof.certificate import Stride
from surely.search.runs.moves import Run, draws_of
from surely.search.runs.values import Values
from surely.search.toolbox import Toolbox

_MAX_DEGREE = 4
_MAX_TERMS = 60
_OPENED: dict[Relation, Relation] = {"<=": "<", ">=": ">"}


@dataclass(frozen=True)
class _Path:
    node: Node | Sink
    values: Mapping[str, Poly]
    """In terms of the initial values, and of the symbols of each step."""
    needs: Cube
    steps: tuple[tuple[int, int, tuple[str, ...]], ...] = ()
    """Each a transition, a branch and its symbols."""
    continuous: frozenset[str] = frozenset()
    previous: _Path | None = None


def solved_runs(
    product: Product, live: Sequence[Transition], goals: Sequence[Transition], tools: Toolbox
) -> Iterator[Run]:
    """Runs that end with one of the goals. Paths through little-used transitions come first."""
    links = ((t.source, target) for t in live for _, _, target in t.onward())
    hops = distances_to(links, [goal.source for goal in goals])
    usable, wanted = {t.key for t in live}, {goal.key for goal in goals}
    inputs = {name: Poly.variable(name) for name in product.variables(INITIAL)}
    used: Counter[Key] = Counter()
    ticket = count()
    pending = [((0, 0), next(ticket), False, _Path(INITIAL, inputs, product.everything))]
    while pending:
        *_, is_wanted, path = heapq.heappop(pending)
        tools.budget.spend(
            sum(150 * form.degree**3 * len(form.terms) for form in path.needs.ranges)
        )
        tools.budget.spend(1_500)
        model = tools.prover.smt.example(path.needs.constraints, path.needs.integers)
        if model is None:
            continue
        for values in (_lasso(path, tools), model) if is_wanted else ():
            if values is not None and (run := _replayed(path, values, product)):
                yield run
        for transition in product.transitions(path.node) if isinstance(path.node, Node) else ():
            key = transition.key
            for index, branch in enumerate(transition.branches) if key in usable else ():
                tools.budget.spend(200)
                is_near = branch.target in hops or key in wanted
                if is_near and (longer := _extended(path, transition, index, product)):
                    used[key] += 1
                    distance = 0 if key in wanted else hops[transition.source]
                    order = (used[key] + distance, len(longer.steps))
                    heapq.heappush(pending, (order, next(ticket), key in wanted, longer))


def _lasso(path: _Path, tools: Toolbox) -> Values | None:
    """Values with which the path ends in the very state that it was last in at that node."""
    earlier = path.previous
    while earlier and earlier.node != path.node:
        earlier = earlier.previous
    if earlier is None or path.continuous:
        return None
    same = (compare(poly - earlier.values[name], "==") for name, poly in path.values.items())
    closed = path.needs.assuming(same)
    if closed.is_empty:
        return None
    tools.budget.spend(3_000)
    return tools.prover.smt.example(closed.constraints, closed.integers)


def _extended(path: _Path, transition: Transition, index: int, product: Product) -> _Path | None:
    branch, draws, step = transition.branches[index], product.program.draws, len(path.steps)
    drawn = draws_of(branch, product)
    symbols = (*transition.picks, *drawn)
    values = {**path.values, **{s: Poly.variable(_renamed(s, step)) for s in symbols}}
    continuous = path.continuous.union(
        _renamed(symbol, step) for symbol in drawn if not isinstance(draws[symbol], UniformInt)
    )
    needs = [*transition.guard.constraints, compare(branch.probability, ">")]
    needs += [fact for symbol in drawn for fact in support(symbol, draws[symbol])]
    if any(need.form.degree * _degree(need.form, values) > 2 * _MAX_DEGREE for need in needs):
        return None
    robust = [_robust(need.substitute(values), continuous) for need in needs]
    whole = (_renamed(symbol, step) for symbol in symbols if symbol in product.program.integers)
    cube = replace(path.needs, integers=path.needs.integers.union(whole)).assuming(robust)
    names = product.variables(branch.target) if isinstance(branch.target, Node) else ()
    after = {
        n: branch.update[n].substitute(values) if n in branch.update else values[n] for n in names
    }
    if cube.is_empty or any(
        p.degree > _MAX_DEGREE or len(p.terms) > _MAX_TERMS for p in after.values()
    ):
        return None
    steps = (*path.steps, (transition.key[1], index, symbols))
    return _Path(branch.target, after, cube, steps, continuous, path)


def _degree(poly: Poly, values: Mapping[str, Poly]) -> int:
    return max((values[name].degree for name in poly.variables), default=0)


def _renamed(symbol: str, step: int) -> str:
    return f"{symbol}@{step}"


def _robust(need: Constraint, continuous: frozenset[str]) -> Constraint:
    """A continuous draw must meet it with room to spare."""
    if continuous.isdisjoint(need.form.variables):
        return need
    if need.relation == "==":
        return compare(Poly({}), ">")
    return Constraint(need.form, _OPENED.get(need.relation, need.relation), need.bound)


def _replayed(path: _Path, model: Values, product: Product) -> Run | None:
    zero = Rational(0)
    run: Run | None = Run.starting(
        {n: model.get(n, zero) for n in product.variables(INITIAL)}, product
    )
    for step, (transition, branch, symbols) in enumerate(path.steps):
        values = {symbol: model.get(_renamed(symbol, step), zero) for symbol in symbols}
        run = run and run.then(Stride(transition, branch, values), product)
    return run
