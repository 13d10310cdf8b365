"""The solvers and caches that all attempts on one file share."""

from surely.options import Options
from surely.search.arithmetic.bounds import Bounds
from surely.search.arithmetic.prover import Prover
from surely.search.arithmetic.solvers import ExactSolver, Solver
from surely.search.budget import Budget


class Toolbox:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.budget = Budget(options.timeout)
        self.bounds = Bounds(self.budget)
        self.prover = Prover(self.budget)
        self.solver: Solver = (
            ExactSolver(self.budget) if options.solver == "z3" else self.prover.solver
        )
