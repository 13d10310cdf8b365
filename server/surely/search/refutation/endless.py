"""Finds a run into an arena, and a tail that keeps it there."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from random import Random

from surely.model.steps import Node, Sink, Transition
from surely.proof.arenas import Arena
from surely.proof.certificate import Tail
from surely.proof.witnesses import enters
from surely.search.invariants.candidates import Candidates
from surely.search.levels import Level
from surely.search.proving import Attempt
from surely.search.refutation.policies import Policy, has_choices, overlap, policy, staying, trial
from surely.search.refutation.tails import TailSearch
from surely.search.runs.explorer import explore
from surely.search.runs.moves import Run, may_take
from surely.search.runs.symbolic import solved_runs
from surely.search.toolbox import Toolbox

_TRIAL_LENGTH = 24
_POLICIES_PER_DETAIL = 11
_POLICIES_PER_ENTRY = 3

_Options = Mapping[Node, Sequence[Transition]]


class EndlessSearch:
    def __init__(
        self, arena: Arena, pair: int, attempt: Attempt, level: Level, tools: Toolbox
    ) -> None:
        self.arena = arena
        self.attempt = attempt
        self.product = attempt.product
        self.tools = tools
        self.transitions = staying(arena, self.product)
        candidates = Candidates(self.product, level.detail, attempt.focus)
        self.tails = TailSearch(self.product, pair, candidates, level.reach, tools)
        self.seeds = 1 + has_choices(self.transitions) * _POLICIES_PER_DETAIL * (1 + level.detail)
        self.policies: dict[int, Policy] = {}

    def find(self) -> tuple[Run, Tail] | None:
        budget, tried = self.tools.budget, set()
        for scheduler, runs in self._survivors() if self.transitions else ():
            for run, options in _plans(runs, scheduler):
                keys = frozenset(t.key for group in options.values() for t in group)
                picks = repr([values for key, values in scheduler.picks.items() if key in keys])
                if (plan := (keys, picks, _outline(run))) in tried:
                    continue
                tried.add(plan)
                with budget.at_most(budget.work_left / 2):
                    if tail := self.tails.tail(run.state, options, scheduler.picks):
                        entries = (each for each in run.prefixes() if enters(each.state, tail))
                        if earliest := next(entries, None):
                            return earliest, tail
        return None

    def _survivors(self) -> Iterator[tuple[Policy, list[Run]]]:
        """Trial runs that stayed in the arena: from each entry, under a few of the policies."""
        random, length = Random(0), _TRIAL_LENGTH + len(self.arena.nodes)
        for turn, entry in enumerate(self._entries()):
            first = 1 + turn * _POLICIES_PER_ENTRY
            seeds = (seed % self.seeds for seed in (0, *range(first, first + _POLICIES_PER_ENTRY)))
            for scheduler in map(self._policy, dict.fromkeys(seeds)):
                if runs := trial(entry, scheduler, length, self.product, random, self.tools.budget):
                    yield scheduler, runs

    def _policy(self, seed: int) -> Policy:
        if seed not in self.policies:
            self.tools.budget.spend(300 * len(self.transitions))
            self.policies[seed] = policy(self.arena, self.transitions, self.product, seed)
        return self.policies[seed]

    def _entries(self) -> Iterator[Run]:
        """Runs that are in the arena: a few tried, then a few solved for, and so on."""
        live, budget = self.attempt.invariants.live, self.tools.budget
        by_source: dict[Node | Sink, list[Transition]] = {}
        for transition in self.transitions:
            by_source.setdefault(transition.source, []).append(transition)
        tried = (
            run
            for run in explore(self.product, live, self.transitions, self.tools)
            if any(may_take(run.state, t) for t in by_source.get(run.state.node, ()))
        )
        solved = solved_runs(self.product, live, self.transitions, self.tools)
        sources = deque([(tried, 1), (tried, 7), (solved, 3)])
        while sources:
            runs, count = sources.popleft()
            batch: list[Run] = []
            with budget.at_most(budget.work_left / 2):
                batch.extend(islice(runs, count))
            if len(batch) == count:
                sources.append((runs, count))
            yield from batch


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
