"""The paper's experiment: its table for each strategy, a cactus plot, and HiGHS against Z3.

Usage: python -m benchmarks.paper FOLDER PLOT.png

The folder holds the rebuilt tasks, named PROGRAM.PROPERTY.VARIANT.prob, with the paper's results in
the `published_*` columns of its manifest.
"""

import argparse
import statistics
from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.suite import Task, describe, measure
from surely import Options, verify
from surely.options import SOLVERS
from surely.pipeline import warm_up

_RUNS = {
    "STR": ["--strategy", "str"],
    "WORST": ["--strategy", "worst"],
    "STAB": ["--strategy", "stab"],
    "auto": [],
    "auto with Z3": ["--solver", "z3"],
}
_COLUMNS = ("STR", "WORST", "STAB", "auto")
_ROWS = [(variant, name) for variant in ("loop", "asgn") for name in ("RA", "OV", "RC", "PR")]


def _was_published(task: Task, strategy: str) -> bool:
    worst, stab = task.manifest["published_worst"], task.manifest["published_stab"]
    solved = {"STR": "strong" in (worst, stab), "WORST": worst != "none", "STAB": stab != "none"}
    return solved.get(strategy, solved["WORST"] or solved["STAB"])


def _print_table(results: Mapping[str, Sequence[Task]]) -> None:
    print(f"| Variant | Property | Tasks | {' | '.join(_COLUMNS)} |")
    print("| --- " * (3 + len(_COLUMNS)) + "|")
    for variant, name in [*_ROWS, ("Total", "")]:
        ending = f".{name}.{variant}.prob" if name else ""
        cells = []
        for column in _COLUMNS:
            tasks = [task for task in results[column] if task.manifest["file"].endswith(ending)]
            verified = sum(task.verdict == "verified" for task in tasks)
            cells.append(f"{verified} ({sum(_was_published(task, column) for task in tasks)})")
        print(f"| {variant} | {name} | {len(tasks)} | {' | '.join(cells)} |")


def _print_ratio(folder: Path, tasks: Sequence[Task]) -> None:
    """Each task with one solver and then the other, so that a drift in speed affects both alike."""
    warm_up()
    texts = [(folder / task.manifest["file"]).read_text() for task in tasks if task.is_decided]
    pairs = [[verify(text, Options(solver=solver)).seconds for solver in SOLVERS] for text in texts]
    highs, z3 = map(sum, zip(*pairs, strict=True))
    mean = statistics.geometric_mean(a / b for a, b in pairs)
    print(
        f"On the {len(pairs)} decided tasks, auto takes {highs:.1f} s with HiGHS and {z3:.1f} s "
        f"with Z3. The geometric mean of the ratio is {mean:.2f}."
    )


def _plot(results: Mapping[str, Sequence[Task]], path: Path) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    curves = {
        name: [task.seconds for task in tasks if task.verdict == "verified"]
        for name, tasks in results.items()
    }
    published = (task.manifest["published_seconds"] for task in results["auto"])
    curves["published, on other hardware"] = [float(seconds) for seconds in published if seconds]
    for name, times in curves.items():
        style = "--" if name.startswith("published") else "-"
        axes.plot(range(1, len(times) + 1), sorted(times), style, label=f"{name} ({len(times)})")
    axes.set(xlabel="Tasks verified", ylabel="Seconds for a task", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left", fontsize="small")
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("plot", type=Path)
    given = parser.parse_args()
    results = {}
    for name, options in _RUNS.items():
        measurement = measure(given.folder, ["--timeout", "20", *options])
        describe(name, measurement)
        results[name] = measurement.tasks
    _print_table(results)
    _print_ratio(given.folder, results["auto"])
    _plot(results, given.plot)


if __name__ == "__main__":
    main()
