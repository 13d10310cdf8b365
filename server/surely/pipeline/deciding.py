"""Searches for the evidence on one property, and has the checker judge it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from surely.model.product import Products
from surely.model.properties import Goal
from surely.proof.certificate import Evidence, Invalid, Proof, Witness
from surely.proof.checker import Checked, check
from surely.report.findings import Decided, Stuck
from surely.search.ladder import climb
from surely.search.proving import Attempt
from surely.search.toolbox import Toolbox
from surely.search.workbench import Workbench


@dataclass
class Decider:
    products: Products
    goals: Sequence[Goal]
    tools: Toolbox
    proofs: dict[int, tuple[Proof, Checked]] = field(default_factory=dict)
    rejections: list[str] = field(default_factory=list)
    benches: list[Workbench] = field(default_factory=list)
    work: int = 0

    def turns(self) -> Iterator[Decided | None]:
        """One rung of one goal at a time, so that no goal starves another."""
        self.benches = [
            Workbench(self.products, goal.automaton, index, self.tools)
            for index, goal in enumerate(self.goals)
        ]
        climbs = [(index, climb(bench)) for index, bench in enumerate(self.benches)]
        while climbs:
            index, rungs = climbs.pop(0)
            before = self.tools.budget.spent
            for outcome in rungs:
                self.work += self.tools.budget.spent - before
                yield self._judge(index, outcome) if outcome else None
                climbs += [] if index in self.proofs else [(index, rungs)]
                break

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
            return check(evidence, self.products.program, goals)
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
