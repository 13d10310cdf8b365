"""A tiny process that kills the workers when their parent dies, however it dies.

A worker cannot see to that itself: native code may hold its interpreter lock for minutes. Each line
of input lists all current workers. The system closes that pipe when the parent ends.
"""

import os
import signal
import sys
from contextlib import suppress

KILL = getattr(signal, "SIGKILL", signal.SIGTERM)
"""Windows has no SIGKILL, but there any signal ends a process at once."""


def main() -> None:
    workers: list[str] = []
    for line in sys.stdin:
        workers = line.split()
    for pid in workers:
        with suppress(OSError):
            os.kill(int(pid), KILL)


if __name__ == "__main__":
    main()
