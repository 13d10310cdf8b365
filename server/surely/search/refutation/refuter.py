"""Looks for a witness where an attempt at a proof got stuck."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from random import Random

from surely.model.steps import Node, Sink, Transition
from surely.proof.arenas import Arena, arenas
from surely.proof.certificate import Tail, Witness
from surely.proof.witnesses import enters
from surely.search.invariants.candidates import Candidates, Detail
from surely.search.proving import Attempt
from surely.search.ranking.blocks import Reach
from surely.search.refutation.policies import Policy, has_choices, overlap, policy, staying, trial
from surely.search.refutation.tails import TailSearch
from surely.search.runs.explorer import explore, starts
from surely.search.runs.moves import Run, may_take
from surely.search.runs.symbolic import solved_runs
from surely.search.toolbox import Toolbox

_TRIAL_LENGTH = 24
_Options = Mapping[Node, Sequence[Transition]]


def run_into(sink: Sink, attempt: Attempt, work: float, tools: Toolbox) -> Run | None:
    """A run of positive probability that ends in the sink."""
    product, live = attempt.product, attempt.invariants.live
    goals = list(dict.fromkeys(t for t, _ in attempt.invariants.reaching(sink)))
    searches: list[tuple[float, Callable[[], Iterator[Run]]]] = [
        (0.1, lambda: explore(product, live, goals, starts(product), tools.budget)),
        (0.4, lambda: solved_runs(product, live, goals, tools)),
        (0.5, lambda: explore(product, live, goals, starts(product), tools.budget)),
    ]
    for share, runs in searches if goals else ():
        with tools.budget.at_most(share * work):
            if found := next((run for run in runs() if run.state.node is sink), None):
                return found
    return None


@dataclass(frozen=True)
class Refuter:
    attempt: Attempt
    goal: int
    detail: Detail
    reach: Reach
    tools: Toolbox

    def witness(self) -> Witness | None:
        work = self.tools.budget.work_left / (1 + bool(self.attempt.unsafe and self.attempt.stuck))
        if run := run_into(Sink.VIOLATED, self.attempt, work, self.tools):
            return self._witness(run, None)
        suspects = list(self._suspects())
        for pair, arena in suspects:
            with self.tools.budget.at_most(work / min(len(suspects), 4)):
                if witness := self._staying_in(arena, pair):
                    return witness
        return None

    def _suspects(self) -> Iterator[tuple[int, Arena]]:
        """The arenas that are stuck, each after the one that it is left of."""
        for pair, ranking in enumerate(self.attempt.rankings):
            if not ranking.stuck:
                continue
            for whole in arenas(self.attempt.invariants.live, ranking.stuck[0].pair, True):
                keys = whole.transitions.keys()
                parts = [part for part in ranking.stuck if not keys.isdisjoint(part.transitions)]
                yield from ((pair, part) for part in parts if part.transitions.keys() < keys)
                if parts:
                    yield pair, whole

    def _staying_in(self, arena: Arena, pair: int) -> Witness | None:
        product, budget = self.attempt.product, self.tools.budget
        transitions = staying(arena, product)
        if not transitions:
            return None
        candidates = Candidates(product, self.detail, self.attempt.focus)
        search = TailSearch(product, pair, candidates, self.reach, self.tools)
        seeds = 1 + 11 * has_choices(transitions) * (1 + self.detail)
        policies: dict[int, Policy] = {}
        random, tried = Random(0), set()
        length = _TRIAL_LENGTH + len(arena.nodes)
        for turn, entry in enumerate(self._entries(transitions)):
            for seed in dict.fromkeys((0, *((3 * turn + n) % seeds for n in (1, 2, 3)))):
                if seed not in policies:
                    budget.spend(300 * len(transitions))
                    policies[seed] = policy(arena, transitions, product, seed)
                scheduler = policies[seed]
                runs = trial(entry, scheduler, length, product, random, budget)
                for run, options in _plans(runs, scheduler) if runs else ():
                    keys = frozenset(t.key for group in options.values() for t in group)
                    picks = repr([scheduler.picks[key] for key in scheduler.picks if key in keys])
                    if (plan := (keys, picks, _outline(run))) not in tried:
                        tried.add(plan)
                        with budget.at_most(max(budget.work_left / 2, 1)):
                            tail = search.tail(run.state, options, scheduler.picks)
                            if tail and enters(run.state, tail):
                                return self._witness(run, tail)
        return None

    def _entries(self, transitions: Sequence[Transition]) -> Iterator[Run]:
        """Runs after which one of the transitions can be taken: a few tried, then a few solved."""
        product, live = self.attempt.product, self.attempt.invariants.live
        by_source: dict[Node | Sink, list[Transition]] = {}
        for transition in transitions:
            by_source.setdefault(transition.source, []).append(transition)
        tried = (
            run
            for run in explore(product, live, transitions, starts(product), self.tools.budget)
            if any(may_take(run.state, t) for t in by_source.get(run.state.node, ()))
        )
        solved = solved_runs(product, live, transitions, self.tools)
        budget, sources = self.tools.budget, [(tried, 1), (tried, 7), (solved, 3)]
        while sources:
            runs, count = sources.pop(0)
            batch: list[Run] = []
            with budget.at_most(budget.work_left / 2):
                batch.extend(islice(runs, count))
            sources += [(runs, count)] if len(batch) == count else []
            yield from batch

    def _witness(self, run: Run, tail: Tail | None) -> Witness:
        prefixes = run.prefixes()
        if tail:
            first_entry = next(n for n, each in enumerate(prefixes) if enters(each.state, tail))
            del prefixes[first_entry + 1 :]
        first, *later = prefixes
        strides = tuple(each.stride for each in later if each.stride)
        return Witness(self.goal, self.attempt.product.layout, first.state.values, strides, tail)


def _plans(runs: Sequence[Run], scheduler: Policy) -> Iterator[tuple[Run, _Options]]:
    """Where to start a tail, and which transitions to allow it: early and many, or late and few."""
    late = runs[min(len(runs) // 2, 8)]
    used = {
        (run.previous.state.node, run.stride.transition)
        for run in runs[len(runs) // 2 :]
        if run.previous and run.stride
    }
    only_used = {n: [t for t in ts if t.key in used] for n, ts in scheduler.options.items()}
    definite = {node: _definite(options) for node, options in scheduler.options.items()}
    yield runs[0], definite
    yield late, definite
    yield runs[len(runs) // 2], only_used
    yield runs[0], scheduler.options


def _definite(options: Sequence[Transition]) -> list[Transition]:
    """Those that are preferred wherever they are enabled."""
    kept: list[Transition] = []
    for transition in options:
        if not any(overlap(transition, better) for better in kept):
            kept.append(transition)
    return kept


def _outline(run: Run) -> object:
    """Equal for states whose values have the same signs and rough sizes."""
    sizes = ((v > 0, v < 0, abs(v) > 1, abs(v) > 8) for v in run.state.values.values())
    return run.state.node, tuple(sizes)
