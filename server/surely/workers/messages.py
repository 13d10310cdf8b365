"""What a worker and its parent say to each other: pickles, each after its length."""

import pickle
import struct
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")

Job = Callable[[Callable[[Any], None]], T]
"""Runs in a worker, and is given a function that sends progress. It must be picklable."""

GREETING = b"\0surely worker\0"
"""Precedes a worker's first message, since Python's start-up hooks may have printed before it."""

LENGTH = struct.Struct("!Q")


@dataclass(frozen=True)
class Progress:
    value: Any


@dataclass(frozen=True)
class Done:
    value: Any


@dataclass(frozen=True)
class Failed:
    reason: str


def framed(message: object) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(body)) + body
