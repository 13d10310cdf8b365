"""How much memory a worker may use."""

import os

import psutil

LIMIT_VARIABLE = "SURELY_MEMORY_MB"
DEFAULT_LIMIT_MB = 2048


def limit_mb() -> int:
    """Raises ValueError if the environment sets a limit that makes no sense."""
    text = os.environ.get(LIMIT_VARIABLE) or str(DEFAULT_LIMIT_MB)
    if not text.isdecimal() or int(text) == 0:
        raise ValueError(f"{LIMIT_VARIABLE} must be a positive whole number, not {text!r}")
    return int(text)


def used_mb(pid: int) -> float:
    try:
        return psutil.Process(pid).memory_info().rss / 2**20
    except psutil.Error:
        return 0.0
