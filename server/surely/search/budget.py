"""Limits on the search: counted work for each attempt, and one deadline for the file."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager


class OutOfTime(Exception):
    pass


class Exhausted(Exception):
    """An attempt has used up its share of work."""


class Budget:
    """A unit of work is about a microsecond. Work is counted, not timed, so results repeat."""

    def __init__(self, seconds: float) -> None:
        self.deadline = time.monotonic() + seconds
        self.spent = 0
        self.limit = math.inf

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def work_left(self) -> float:
        return self.limit - self.spent

    def spend(self, work: int) -> None:
        self.spent += work
        if self.seconds_left <= 0:
            raise OutOfTime
        if self.spent > self.limit:
            raise Exhausted

    @contextmanager
    def at_most(self, work: float) -> Iterator[None]:
        """Leaves the block early if it needs more work than this."""
        outer = self.limit
        self.limit = min(outer, self.spent + work)
        try:
            yield
        except Exhausted:
            if self.spent > outer:
                raise
        finally:
            self.limit = outer
