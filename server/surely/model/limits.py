"""How large a model may grow. Each limit is far above real use, and refuses quickly."""

from surely.syntax.diagnostics import Span

MAX_TERMS = 5_000
"""Terms in one expanded polynomial."""
MAX_PIECES = 256
"""Cases that `abs`, `min` and `max` make of one expression."""
MAX_CASES = 2_000
"""Cases of the guards at one location."""
MAX_PATHS = 100_000
"""Combinations of the discrete draws in one statement."""
MAX_AUTOMATON_STATES = 500
MAX_AUTOMATON_EDGES = 10_000
MAX_TEMPORAL_OPERATORS = 24
"""In one conjunct of a formula."""
MAX_SPOT_OPERATORS = 16
MAX_SPOT_UNTILS = 10
"""Spot cannot be stopped once its automaton explodes, so it gets only formulas this small."""


class LimitExceeded(Exception):
    def __init__(self, what: str, limit: int, span: Span | None = None) -> None:
        super().__init__(f"This needs more than {limit:,} {what}, which is the limit.")
        self.span = span
