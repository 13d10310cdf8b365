"""`surely simulate`."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict

from rich.text import Text

from surely import wording
from surely.cli import arguments, json_output
from surely.cli.excerpts import diagnostics_lines
from surely.cli.exits import CommandError, Exit
from surely.cli.layout import Hanging, Line, headline
from surely.cli.plot import plot
from surely.cli.progress import ProgressBar
from surely.cli.sources import Source, read_one_source
from surely.cli.terminal import Terminal
from surely.report.data import Simulation
from surely.workers import calls
from surely.workers.failures import WorkerError
from surely.workers.pool import Pool

SUMMARY = "plot sample runs of a program, as an illustration"
DISCLAIMER = "Illustration only: sample runs neither prove nor refute anything."
DEFAULT_SAMPLING = calls.Sampling(runs=4, steps=100)
"""More would be a blur, at the resolution of a terminal."""
_ENDINGS = {
    "terminated": "terminated",
    "blocked": "blocked",
    "running": "still running",
    "overflow": "too large to follow",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROGRAM")
    arguments.add_format(parser)
    for name, meaning in (
        ("runs", "how many runs to draw"),
        ("steps", "how long each run may be"),
        ("seed", "the same seed gives the same runs"),
    ):
        parser.add_argument(
            f"--{name}",
            type=int,
            default=getattr(DEFAULT_SAMPLING, name),
            metavar="N",
            help=f"{meaning} (default: %(default)s)",
        )
    arguments.add_search_options(parser)


async def run(given: Namespace) -> Exit:
    try:
        sampling = calls.Sampling(given.runs, given.steps, given.seed)
    except ValueError as error:
        raise CommandError(str(error)) from error
    source = read_one_source(given.program)
    simulation = Simulation(sampling.seed, (), ())
    if source.readable:
        options = arguments.search_options(given)
        async with Pool(1) as pool:
            try:
                with ProgressBar("Simulating"):
                    simulation = await calls.simulate(pool, source.text, options, sampling)
            except WorkerError as error:
                raise CommandError(f"no runs were drawn: {error}", Exit.UNDECIDED) from error
    if given.format == "json":
        json_output.print_line(_json(source, simulation))
    else:
        terminal = Terminal()
        terminal.show(_lines(source, simulation, terminal))
    return Exit.OK if simulation.endings else Exit.BAD_INPUT


def _json(source: Source, simulation: Simulation) -> json_output.Json:
    diagnostics = source.diagnostics + simulation.diagnostics
    return {
        "file": source.path,
        "note": DISCLAIMER,
        "seed": simulation.seed,
        "series": [asdict(series) for series in simulation.series],
        "endings": simulation.endings,
        "diagnostics": json_output.diagnostics_json(source, diagnostics),
    }


def _lines(source: Source, simulation: Simulation, terminal: Terminal) -> Iterator[Line]:
    yield from diagnostics_lines(source, source.diagnostics + simulation.diagnostics)
    if not simulation.endings:
        return
    runs = wording.counted(len(simulation.endings), "sample run")
    endings = ", ".join(
        f"{count} {_ENDINGS[ending]}" for ending, count in Counter(simulation.endings).most_common()
    )
    yield headline((f"{source.path}: ", "bold"), f"{runs}, seed {simulation.seed}: {endings}")
    yield Hanging("", Text(DISCLAIMER, "yellow"))
    for series in simulation.series:
        yield Text()
        yield headline((series.name, "bold"))
        first = next(each for each in simulation.series if each.runs == series.runs)
        if first is series:
            yield from plot(series.runs, terminal.width, terminal.unicode)
        else:
            yield Hanging("  ", Text(f"the same as {first.name}"))
