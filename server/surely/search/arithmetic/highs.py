"""One HiGHS instance, behind the few calls that the search needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

from surely.search.budget import Budget

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]

INFINITY = highspy.kHighsInf
_LARGEST = 1e14
_PRESOLVE_FROM = 1_500
"""Entries. Below this, presolving takes longer than solving."""


@dataclass(frozen=True)
class Matrix:
    """Sparse, as three parallel arrays."""

    rows: Indices
    columns: Indices
    values: Floats

    @staticmethod
    def of(entries: Sequence[tuple[int, int, float]]) -> "Matrix":
        table = np.array(entries, dtype=np.float64).reshape(-1, 3)
        return Matrix(table[:, 0].astype(np.int32), table[:, 1].astype(np.int32), table[:, 2])


class Highs:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.size = 0
        self.is_loaded = False
        self.right: Floats = np.zeros(0)
        self.solver = highspy.Highs()  # type: ignore[no-untyped-call]
        self.solver.setOptionValue("output_flag", False)
        self.solver.setOptionValue("threads", 1)

    def load(self, matrix: Matrix, right: Floats, lower: Floats, upper: Floats) -> None:
        """The points between `lower` and `upper` that the matrix maps to `right`."""
        self.size, self.right, count = len(matrix.values), right, len(lower)
        self.budget.spend(150 + 2 * self.size)
        self.is_loaded = max(np.abs(a).max(initial=0) for a in (matrix.values, right)) < _LARGEST
        if not self.is_loaded:
            return
        order = np.argsort(matrix.columns, kind="stable")
        starts = np.searchsorted(matrix.columns[order], np.arange(count)).astype(np.int32)
        self.solver.setOptionValue("presolve", "on" if self.size > _PRESOLVE_FROM else "off")
        self.solver.passModel(
            count, len(right), self.size,
            int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0,
            np.zeros(count), lower, upper, right, right,
            starts, matrix.rows[order], matrix.values[order], np.zeros(count, dtype=np.int32),
        )  # fmt: skip

    def change_right_side(self, right: Floats) -> bool:
        """Keeps the basis, which makes the next solve short. False if it must be loaded anew."""
        if not self.is_loaded or np.abs(right).max() >= _LARGEST:
            return False
        for row, value in enumerate(right):
            if value != self.right[row]:
                self.solver.changeRowBounds(row, value, value)
        self.right = right
        return True

    @property
    def is_infeasible(self) -> bool:
        return bool(self.solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible)

    def minimise(self, costs: Floats) -> list[float] | None:
        """An optimal vertex, if there is one."""
        if not self.is_loaded:
            return None
        solver, step_work = self.solver, 5 + self.size // 100
        solver.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        steps = int(min(self.budget.work_left / step_work, 1e9)) + 1
        solver.setOptionValue("simplex_iteration_limit", max(steps, 1))
        # HiGHS measures its limit against the total of all runs.
        solver.setOptionValue("time_limit", solver.getRunTime() + max(self.budget.seconds_left, 0))
        solver.run()
        # After a failed run the count is left unset, and holds any number.
        status, taken = solver.getInfoValue("simplex_iteration_count")
        iterations = max(int(taken), 0) if status == highspy.HighsStatus.kOk else 0
        self.budget.spend(200 + self.size // 2 + iterations * step_work)
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return list(solver.getSolution().col_value)
