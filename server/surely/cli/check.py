"""`surely check`."""

import asyncio
import os
import sys
import time
from argparse import ArgumentParser, Namespace
from collections import Counter
from dataclasses import replace

from surely.cli import arguments, json_output
from surely.cli.exits import CommandError, Exit, status_of, worst
from surely.cli.sources import Source, expand, read_source, refuse_to_overwrite, write_file
from surely.cli.terminal import Terminal, progress_bar
from surely.cli.text_output import report_lines, totals_line
from surely.options import Options
from surely.report.data import Report, Verdict
from surely.workers import calls
from surely.workers.pool import Pool

SUMMARY = "prove or refute the properties of programs"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="a .prob or .t2 file, a folder of them, or -"
    )
    arguments.add_format(parser)
    parser.add_argument(
        "--jobs",
        type=arguments.positive_count,
        metavar="N",
        help="files to check at once (default: one for each core)",
    )
    parser.add_argument(
        "--certificate", metavar="FILE", help="save the certificate of a single program"
    )
    arguments.add_search_options(parser)
    parser.epilog = (
        "The exit status is 2 if any input is bad, else 1 if anything is refuted, "
        "else 3 if anything is undecided, else 0."
    )


async def run(given: Namespace) -> Exit:
    paths = expand(given.paths)
    if given.certificate is not None:
        if len(paths) > 1:
            raise CommandError(f"--certificate takes one program, not {len(paths)}")
        refuse_to_overwrite(given.certificate, *paths)
    terminal, started = Terminal(), time.perf_counter()
    statuses: Counter[Exit] = Counter()
    verdicts: Counter[Verdict] = Counter()
    options = arguments.search_options(given)
    async with Pool(min(given.jobs or _cores(), len(paths))) as pool:
        pending = [asyncio.create_task(_check(pool, path, options)) for path in paths]
        with progress_bar(pending) as aside:
            for _ in paths:
                source, report = await pending.pop(0)
                statuses[status_of(report)] += 1
                verdicts.update(result.verdict for result in report.results)
                with aside():
                    if given.format == "json":
                        json_output.print_line(json_output.report_json(source, report))
                    else:
                        terminal.show(report_lines(source, report))
    if given.format == "text" and len(paths) > 1:
        seconds = time.perf_counter() - started
        terminal.show([totals_line(len(paths), statuses[Exit.BAD_INPUT], verdicts, seconds)])
    if given.certificate is not None:
        _save_certificate(report, given.certificate)
    return worst(set(statuses))


async def _check(pool: Pool, path: str, options: Options) -> tuple[Source, Report]:
    started = time.perf_counter()
    source = read_source(path)
    reading = time.perf_counter() - started
    if source.readable:
        report = await calls.verify(pool, source.text, options)
    else:
        report = Report(bad_input=True)
    diagnostics = source.diagnostics + report.diagnostics
    seconds = reading + report.seconds
    return source, replace(report, diagnostics=diagnostics, seconds=seconds, memo=None)


def _save_certificate(report: Report, path: str) -> None:
    if report.certificate is None:
        print(f"surely check: there is no certificate, so {path} was not written", file=sys.stderr)
    else:
        write_file(path, report.certificate.encode())


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
