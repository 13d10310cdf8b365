"""Running the `surely` command, and watching the processes that it starts."""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from harness.connection import PATIENCE_SECONDS

SURELY = (sys.executable, "-m", "surely")
_DISPLAY_VARIABLES = ("COLUMNS", "FORCE_COLOR", "NO_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE")
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if name not in _DISPLAY_VARIABLES},
    "PYTHONIOENCODING": "utf-8",
}
FAULTY_ENVIRONMENT = {
    **ENVIRONMENT,
    "PYTHONPATH": str(Path(__file__).with_name("faults")),
    "SURELY_MEMORY_MB": "650",
}


def run(*arguments, command=SURELY, env=ENVIRONMENT, **options):
    return subprocess.run(
        [*command, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        env=env,
        timeout=PATIENCE_SECONDS,
        **options,
    )


def json_lines(output):
    """By the stem of each file's name."""
    lines = map(json.loads, output.splitlines())
    return {Path(line["file"]).stem: line for line in lines}


def verdicts_in(line):
    return {result["name"]: result["verdict"] for result in line["results"]}


def workers_of(process):
    found = []
    for child in psutil.Process(process.pid).children():
        with suppress(psutil.NoSuchProcess):
            if "surely.workers" in child.cmdline():
                found.append(child)
    return found


def has_ended(process):
    """An orphan stays a zombie in a container that has no `init` to collect it."""
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def eventually(condition):
    """Waits until the condition gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return value
