"""Solves blocks exactly: with HiGHS to find the columns that matter, or with Z3 alone."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import z3

from surely.model.polynomial import Rational
from surely.search.arithmetic.equations import Equations
from surely.search.arithmetic.highs import INFINITY, Floats, Highs
from surely.search.arithmetic.templates import KNOWN, Block, Unknowns
from surely.search.budget import Budget

Solution = Mapping[int, Rational]
"""By column; what is missing is 0."""

_NEGLIGIBLE = 1e-10
_WEIGHT_PRICE = 1e-3
_SMALL_ENOUGH_FOR_Z3 = 600
"""Columns."""


class ExactSolver:
    """Z3's exact linear arithmetic, which the paper uses."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget

    @cached_property
    def _context(self) -> z3.Context:
        return z3.Context()

    def solve(self, blocks: Sequence[Block], unknowns: Unknowns) -> Solution | None:
        return self.solve_equations(Equations(blocks, len(unknowns.prices)))

    def most(self, blocks: Sequence[Block], unknowns: Unknowns, slacks: Sequence[int]) -> set[int]:
        """The slacks that can be positive. Solutions add up, so they can be so together."""
        equations = Equations(blocks, len(unknowns.prices))
        found: set[int] = set()
        while rest := [slack for slack in slacks if slack not in found]:
            signs = "".join(f"(assert (>= x{slack} 0))" for slack in slacks)
            total = " ".join(f"x{slack}" for slack in rest)
            solution = self.solve_equations(equations, f"{signs}(assert (>= (+ 0 {total}) 1))")
            if solution is None:
                break
            found.update(slack for slack in rest if slack in solution)
        return found

    def solve_equations(self, equations: Equations, more: str = "") -> Solution | None:
        columns = range(len(equations.is_signed))
        rows = equations.rows(columns)
        lines = [f"(declare-const x{column} Real)" for column in columns]
        lines += [f"(assert (>= x{c} 0))" for c in columns if not equations.is_signed[c]]
        lines += [f"(assert (= 0 (+ 0 {' '.join(map(_term, row.items()))})))" for row in rows]
        self.budget.spend(2_000 + 15 * sum(map(len, rows)))
        solver = z3.SolverFor("QF_LRA", ctx=self._context)
        solver.set("rlimit", int(min(max(self.budget.work_left, 1), 1e9)))
        solver.set("timeout", int(min(max(self.budget.seconds_left, 0), 1e6) * 1000) + 1)
        solver.from_string("".join(lines) + more)
        before = _work_done(solver)
        outcome = solver.check()
        self.budget.spend(_work_done(solver) - before)
        if outcome != z3.sat:
            return None
        model = solver.model()
        values = {int(name.name()[1:]): Rational(model[name].as_string()) for name in model}
        return {column: values[column] for column in sorted(values) if values[column]}


def _term(entry: tuple[int, Rational]) -> str:
    column, value = entry
    number = f"(/ {value.p} {value.q})" if value > 0 else f"(- (/ {-value.p} {value.q}))"
    return number if column == KNOWN else f"(* {number} x{column})"


def _work_done(solver: z3.Solver) -> int:
    statistics = solver.statistics()
    has_count = "rlimit count" in statistics.keys()  # noqa: SIM118 (it is not a mapping)
    return int(statistics.get_key_value("rlimit count")) if has_count else 0


class FastSolver:
    """Floating point picks a vertex, which is then solved again over the rationals."""

    def __init__(self, budget: Budget) -> None:
        self.highs = Highs(budget)
        self.exact = ExactSolver(budget)

    def solve(self, blocks: Sequence[Block], unknowns: Unknowns) -> Solution | None:
        equations = Equations(blocks, len(unknowns.prices))
        weights = [0 if g.is_zero else _WEIGHT_PRICE for _, g in equations.generators]
        point = self._minimise(equations, np.array(unknowns.prices + weights + unknowns.prices), ())
        solution = None
        if point is not None:
            count = len(equations.is_signed)
            used = {index % count for index, value in enumerate(point) if abs(value) > _NEGLIGIBLE}
            self.highs.budget.spend(100 + len(used) ** 2)
            solution = equations.solve_on(sorted(used))
        doubtful = solution is None and (point is not None or equations.is_delicate)
        if doubtful and len(equations.is_signed) <= _SMALL_ENOUGH_FOR_Z3:
            return self.exact.solve_equations(equations)
        return solution

    def most(self, blocks: Sequence[Block], unknowns: Unknowns, slacks: Sequence[int]) -> set[int]:
        equations = Equations(blocks, len(unknowns.prices))
        if equations.is_delicate and len(equations.is_signed) <= _SMALL_ENOUGH_FOR_Z3:
            return self.exact.most(blocks, unknowns, slacks)
        costs = np.zeros(len(equations.is_signed) + equations.unknowns)
        costs[list(slacks)] = -1
        point = self._minimise(equations, costs, slacks)
        return set() if point is None else {slack for slack in slacks if point[slack] > 1e-3}

    def _minimise(
        self, equations: Equations, costs: Floats, slacks: Sequence[int]
    ) -> list[float] | None:
        """Slacks lie between 0 and 1."""
        lower, upper = np.zeros(len(costs)), np.full(len(costs), INFINITY)
        count = len(equations.is_signed)
        free = [c for c in range(equations.unknowns, count) if equations.is_signed[c]]
        lower[free] = -INFINITY
        upper[list(slacks)] = 1
        upper[[slack + count for slack in slacks]] = 0
        self.highs.load(*equations.in_floats(), lower, upper)
        return self.highs.minimise(costs)


Solver = FastSolver | ExactSolver
