"""Fair shares of one thread."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TypeVar

_Item = TypeVar("_Item")


def in_turn(tasks: Iterable[Iterator[_Item]]) -> Iterator[_Item]:
    """One item of each task at a time, so that no task starves another."""
    waiting = deque(tasks)
    while waiting:
        task = waiting.popleft()
        with suppress(StopIteration):
            yield next(task)
            waiting.append(task)
