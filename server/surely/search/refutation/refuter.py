"""Looks for a witness where an attempt at a proof got stuck."""

from collections.abc import Iterator

from surely.model.steps import Sink
from surely.proof.arenas import Arena, arenas
from surely.proof.certificate import Tail, Witness
from surely.search.levels import Level
from surely.search.proving import Attempt
from surely.search.refutation.endless import EndlessSearch
from surely.search.refutation.finite import run_into
from surely.search.runs.moves import Run
from surely.search.toolbox import Toolbox

_MAX_SHARES = 4


def refute(attempt: Attempt, goal: int, level: Level, tools: Toolbox) -> Witness | None:
    """Takes all the work that is left, if it finds none."""

    def witness(run: Run, tail: Tail | None = None) -> Witness:
        first, *later = run.prefixes()
        strides = tuple(each.stride for each in later if each.stride)
        return Witness(goal, attempt.product.layout, first.state.values, strides, tail)

    work = tools.budget.work_left / (2 if attempt.unsafe and attempt.stuck else 1)
    if run := run_into(Sink.VIOLATED, attempt.product, attempt.invariants, work, tools):
        return witness(run)
    suspects = list(_suspects(attempt))
    for pair, arena in suspects:
        with tools.budget.at_most(work / min(len(suspects), _MAX_SHARES)):
            if found := EndlessSearch(arena, pair, attempt, level, tools).find():
                return witness(*found)
    return None


def _suspects(attempt: Attempt) -> Iterator[tuple[int, Arena]]:
    """The arenas that are stuck, and after them the one that they are left of."""
    for pair, ranking in enumerate(attempt.rankings):
        if not ranking.stuck:
            continue
        for whole in arenas(attempt.invariants.live, ranking.stuck[0].pair, True):
            keys = whole.transitions.keys()
            parts = [part for part in ranking.stuck if not keys.isdisjoint(part.transitions)]
            yield from ((pair, part) for part in parts if part.transitions.keys() < keys)
            if parts:
                yield pair, whole
