"""`surely check`."""

import asyncio
import os
import sys
import time
from argparse import ArgumentParser, Namespace
from collections import Counter, deque
from collections.abc import AsyncGenerator
from contextlib import aclosing
from dataclasses import replace

from surely.cli import arguments, json_output
from surely.cli.exits import CommandError, Exit, status_of, worst
from surely.cli.progress import ProgressBar
from surely.cli.sources import Source, expand, read_source, refuse_to_overwrite, write_file
from surely.cli.terminal import Terminal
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
    started = time.perf_counter()
    statuses: Counter[Exit] = Counter()
    verdicts: Counter[Verdict] = Counter()
    async with (
        Pool(min(given.jobs or _cores(), len(paths))) as pool,
        aclosing(_shown_in_order(pool, paths, given)) as reports,
    ):
        async for report in reports:
            statuses[status_of(report)] += 1
            verdicts.update(result.verdict for result in report.results)
    if given.format == "text" and len(paths) > 1:
        seconds = time.perf_counter() - started
        Terminal().show([totals_line(len(paths), statuses[Exit.BAD_INPUT], verdicts, seconds)])
    if given.certificate is not None:
        _save_certificate(report, given.certificate)
    return worst(set(statuses))


async def _shown_in_order(
    pool: Pool, paths: list[str], given: Namespace
) -> AsyncGenerator[Report, None]:
    options = arguments.search_options(given)
    with ProgressBar("Checking", len(paths)) as bar:
        pending = deque(bar.count(_check(pool, path, options)) for path in paths)
        try:
            while pending:
                source, report = await pending.popleft()
                with bar.aside():
                    # A pager may hold up the output for minutes, and the workers need tending.
                    await asyncio.to_thread(_show, source, report, given.format)
                yield report
        finally:
            for future in pending:
                future.cancel()


def _show(source: Source, report: Report, form: str) -> None:
    if form == "json":
        json_output.print_line(json_output.report_json(source, report))
    else:
        Terminal().show(report_lines(source, report))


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
