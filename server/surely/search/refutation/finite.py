"""Finds a finite run of positive probability into a sink."""

from collections.abc import Callable, Iterator, Sequence

from surely.model.product import Product
from surely.model.steps import Sink, Transition
from surely.search.invariants.fixpoint import Invariants
from surely.search.runs.explorer import explore
from surely.search.runs.moves import Run
from surely.search.runs.symbolic import solved_runs
from surely.search.toolbox import Toolbox

_Search = Callable[[Product, Sequence[Transition], Sequence[Transition], Toolbox], Iterator[Run]]
_SHARES: tuple[tuple[_Search, float], ...] = ((explore, 0.1), (solved_runs, 0.4), (explore, 0.5))


def run_into(
    sink: Sink, product: Product, invariants: Invariants, work: float, tools: Toolbox
) -> Run | None:
    goals = list(dict.fromkeys(transition for transition, _ in invariants.reaching(sink)))
    for search, share in _SHARES if goals else ():
        with tools.budget.at_most(share * work):
            for run in search(product, invariants.live, goals, tools):
                if run.state.node is sink:
                    return run
    return None
