"""Searches the concrete runs of a product for some that get to given transitions."""

import heapq
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count, cycle, islice
from random import Random

from surely.model.graphs import distances_to
from surely.model.polynomial import approximate
from surely.model.product import INITIAL, Product
from surely.model.steps import Node, Transition
from surely.proof.witnesses import State
from surely.search.runs.moves import Run, extensions
from surely.search.runs.values import at_random, notable, points
from surely.search.toolbox import Toolbox

_MAX_GOALS = 6
_MAX_REPEATS = 10_000
_MAX_STARTS = 24


def _starts(product: Product) -> list[Run]:
    """Empty runs from plain initial values, then from random ones."""
    names, random = sorted(product.variables(INITIAL)), Random(0)
    guards = [transition.guard for transition in product.transitions(INITIAL)][:_MAX_STARTS]
    found = [point for guard in guards for point in islice(points(names, guard, notable), 3)]
    if names:
        for guard, spread in islice(zip(cycle(guards), cycle((3, 20, 200))), _MAX_STARTS // 2):
            found += islice(points(names, guard, at_random(random, spread)), 1)
    return [Run.starting(point, product) for point in found]


def explore(
    product: Product, live: Sequence[Transition], goals: Sequence[Transition], tools: Toolbox
) -> Iterator[Run]:
    """Runs to distinct states. In turn, extends the shortest one and the one nearest to a goal."""
    links = ((t.source, target) for t in live for _, _, target in t.onward())
    hops = distances_to(links, [goal.source for goal in goals])
    shortest: deque[Run] = deque()
    nearest: list[tuple[tuple[float, int], int, Run]] = []
    seen: set[object] = set()
    extended: set[Run] = set()
    ticket = count()

    @lru_cache(maxsize=4)
    def gap(run: Run) -> float:
        return min(_gap(run.state, goal) for goal in goals[:_MAX_GOALS])

    def admitted(runs: Iterable[Run]) -> Iterator[Run]:
        for run in runs:
            tools.budget.spend(80 + 5 * len(run.state.values))
            node = run.state.node
            if not isinstance(node, Node):
                yield run
            elif node in hops and (signature := run.signature) not in seen:
                seen.add(signature)
                shortest.append(run)
                heapq.heappush(nearest, ((gap(run), hops[node]), -next(ticket), run))
                yield run

    def repeated(run: Run) -> Iterator[Run]:
        """Take the last stride again for as long as that gets nearer."""
        if not (run.stride and run.previous and run.previous.state.node == run.state.node):
            return
        longer, stride = run, run.stride
        for _ in range(min(4 * run.length, _MAX_REPEATS)):
            tools.budget.spend(35)
            step = longer.then(stride, product)
            if step is None or step.state.node != run.state.node or gap(step) >= gap(longer):
                break
            longer = step
        yield longer

    yield from admitted(_starts(product))
    while shortest and nearest:
        closest = heapq.heappop(nearest)[-1]
        for run in (closest, shortest.popleft()):
            if run not in extended:
                extended.add(run)
                yield from admitted(extensions(run, product))
                yield from admitted(repeated(run)) if run is closest else ()


def _gap(state: State, goal: Transition) -> float:
    """How far the values are from meeting the goal's guard."""
    pinned = dict(state.node.pinned) if isinstance(state.node, Node) else {}
    gap = 0.0
    for name, wanted in goal.source.pinned:
        gap += abs(approximate(state.values.get(name, pinned.get(name, wanted)) - wanted))
    for constraint in goal.guard.constraints:
        if constraint.form.variables <= state.values.keys():
            value = constraint.form.evaluate(state.values)
            if not constraint.admits(value):
                gap += 1 + abs(approximate(value - constraint.bound))
    return gap
