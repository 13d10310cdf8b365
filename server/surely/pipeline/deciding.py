"""Searches for the evidence on one property, and has the checker judge it."""

from collections.abc import Iterator, Sequence

from surely.model.product import Products
from surely.model.properties import Goal
from surely.pipeline.turns import in_turn
from surely.proof.certificate import Evidence, Invalid, Proof, Witness
from surely.proof.checker import Checked, check
from surely.report.findings import Decided, Stuck
from surely.search.ladder import Ladder
from surely.search.proving import Attempt
from surely.search.toolbox import Toolbox
from surely.search.workbench import Workbench


class Decider:
    def __init__(self, products: Products, goals: Sequence[Goal], tools: Toolbox) -> None:
        self.program = products.program
        self.goals = goals
        self.tools = tools
        self.benches = [
            Workbench(products, goal.automaton, index, tools) for index, goal in enumerate(goals)
        ]
        self.proofs: dict[int, tuple[Proof, Checked]] = {}
        self.rejections: list[str] = []

    def turns(self) -> Iterator[Decided | None]:
        """One rung of one goal at a time."""
        return in_turn(map(self._climb, self.benches))

    def _climb(self, bench: Workbench) -> Iterator[Decided | None]:
        for outcome in Ladder(bench).climb():
            yield self._judge(bench.goal, outcome) if outcome else None
            if bench.goal in self.proofs:
                return

    def within(self, work: float) -> Decided | None:
        with self.tools.budget.at_most(work):
            return next(filter(None, self.turns()), None)
        return None

    def _judge(self, index: int, outcome: Proof | Witness) -> Decided | None:
        if isinstance(outcome, Witness):
            checked = self._check(outcome, self.goals)
            return Decided(outcome, checked) if checked else None
        if checked := self._check((outcome,), [self.goals[index]]):
            self.proofs[index] = outcome, checked
        if len(self.proofs) < len(self.goals):
            return None
        proofs, checks = zip(*(self.proofs[each] for each in range(len(self.goals))), strict=True)
        by_identity, by_solver = (
            sum(c.by_identity for c in checks),
            sum(c.by_solver for c in checks),
        )
        return Decided(proofs, Checked(True, by_identity, by_solver))

    def _check(self, evidence: Evidence, goals: Sequence[Goal]) -> Checked | None:
        try:
            return check(evidence, self.program, goals)
        except Invalid as rejection:
            self.rejections.append(str(rejection))
            return None

    def stuck(self) -> tuple[Stuck, Attempt] | None:
        """How far the first unproved goal has got. None if no attempt on one was completed."""
        for bench in self.benches:
            if bench.goal not in self.proofs and bench.attempts:
                best = bench.best
                return Stuck(bench.goal, best.as_draft(), rejections=tuple(self.rejections)), best
        return None
