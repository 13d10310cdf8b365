"""What a user can ask of one verification run."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

Strategy = Literal["auto", "str", "worst", "stab"]
Solver = Literal["highs", "z3"]

STRATEGIES: tuple[Strategy, ...] = get_args(Strategy)
SOLVERS: tuple[Solver, ...] = get_args(Solver)
DEGREES = (1, 2, 3)


@dataclass(frozen=True)
class Options:
    timeout: float = 20.0
    """Seconds for the whole file."""
    strategy: Strategy = "auto"
    solver: Solver = "highs"
    degree: int = 3
    """The highest degree of a template; lower degrees are tried first."""

    def __post_init__(self) -> None:
        if not (0 < self.timeout < math.inf):
            raise ValueError(f"timeout must be a positive number of seconds, not {self.timeout}")
        for name, allowed in (("strategy", STRATEGIES), ("solver", SOLVERS), ("degree", DEGREES)):
            if getattr(self, name) not in allowed:
                choices = ", ".join(map(str, allowed))
                raise ValueError(f"{name} must be one of {choices}, not {getattr(self, name)!r}")
