"""Runs a folder with a `manifest.csv` through `surely check`, and prints counts, times and memory.

Usage: python -m benchmarks.suite FOLDER... [options of `surely check`]

The manifest has the columns `file` and `expect`, which is `holds`, `fails` or `open`.
"""

import argparse
import csv
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

_SAMPLING_SECONDS = 0.1
_CONTRADICTIONS = {("holds", "refuted"), ("fails", "verified")}


@dataclass(frozen=True)
class Task:
    manifest: dict[str, str]
    verdict: str
    seconds: float
    codes: frozenset[str]
    """Of its diagnostics."""

    @property
    def is_decided(self) -> bool:
        return self.verdict in ("verified", "refuted")

    @property
    def is_wrong(self) -> bool:
        return (self.manifest["expect"], self.verdict) in _CONTRADICTIONS


@dataclass(frozen=True)
class Measurement:
    tasks: list[Task]
    peak_megabytes: float
    """The largest resident size of any one process."""


def measure(folder: Path, options: Sequence[str]) -> Measurement:
    with (folder / "manifest.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {str(folder / row["file"]): row for row in csv.DictReader(file)}
    command = [sys.executable, "-m", "surely", "check", "--format", "json", "--jobs", "1"]
    peak = 0
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([*command, *options, *rows], stdout=output)
        while process.poll() is None:
            with suppress(psutil.Error):
                workers = psutil.Process(process.pid).children(recursive=True)
                peak = max([peak, *(worker.memory_info().rss for worker in workers)])
            time.sleep(_SAMPLING_SECONDS)
        output.seek(0)
        reports = [json.loads(line) for line in output]
    if len(reports) != len(rows):
        raise SystemExit(f"surely check reported on {len(reports)} of {len(rows)} files")
    return Measurement([_task(rows[report["file"]], report) for report in reports], peak / 2**20)


def _task(row: dict[str, str], report: dict[str, Any]) -> Task:
    verdicts = {result["verdict"] for result in report["results"]}
    worst_first = ("refuted", "timeout", "unknown", "verified")
    verdict = next((each for each in worst_first if each in verdicts), "bad input")
    codes = frozenset(diagnostic["code"] for diagnostic in report["diagnostics"])
    return Task(row, verdict, report["seconds"], codes)


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[math.ceil(share * len(values)) - 1]


def describe(name: str, measurement: Measurement) -> None:
    tasks = measurement.tasks
    times = [task.seconds for task in tasks]
    print(f"{name}: {sum(task.is_decided for task in tasks)} of {len(tasks)} decided")
    counts = Counter((task.manifest["expect"], task.verdict) for task in tasks)
    for (label, verdict), count in sorted(counts.items()):
        print(f"  labelled {label:<5} {verdict:<9} {count:>4}")
    print(
        f"  seconds: median {statistics.median(times):.3f}, "
        f"95th percentile {percentile(times, 0.95):.2f}, most {max(times):.2f}"
    )
    print(f"  peak memory of a worker: {measurement.peak_megabytes:.0f} MB")
    for code in ("may-block", "all-blocked"):
        count = sum(task.verdict == "verified" and code in task.codes for task in tasks)
        print(f"  proofs with the warning {code}: {count}")
    for task in tasks:
        if task.is_wrong or not task.is_decided:
            remark = " AGAINST ITS LABEL" if task.is_wrong else ""
            print(f"  {task.manifest['file']}: {task.verdict}{remark} ({task.seconds:.1f} s)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    given, options = parser.parse_known_args()
    any_wrong = False
    for folder in given.folders:
        measurement = measure(folder, options)
        describe(folder.name, measurement)
        any_wrong |= any(task.is_wrong for task in measurement.tasks)
    sys.exit(any_wrong)


if __name__ == "__main__":
    main()
