"""`surely recheck`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from rich.text import Text

from surely.cli import arguments
from surely.cli.excerpts import diagnostics_lines
from surely.cli.exits import CommandError, Exit
from surely.cli.layout import Hanging, Line, headline
from surely.cli.progress import ProgressBar
from surely.cli.sources import read_bytes, read_one_source, reason, refuse_to_overwrite, write_file
from surely.cli.terminal import Terminal, prose
from surely.cli.text_output import VERDICT_STYLES
from surely.report.data import Recheck
from surely.syntax.decoding import decode
from surely.syntax.parser import parse
from surely.workers import calls
from surely.workers.failures import WorkerError
from surely.workers.pool import Pool

SUMMARY = "validate a certificate against its program, without searching"
MAX_CERTIFICATE_MB = 64


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROGRAM")
    parser.add_argument("certificate", metavar="CERTIFICATE")
    parser.add_argument(
        "--smtlib", metavar="FILE", help="also save the obligations, for another solver to confirm"
    )
    arguments.add_timeout(parser, default=120)
    parser.epilog = (
        "The exit status is 0 for a valid certificate, 1 for any other, "
        "2 for a bad program or an unreadable file, and 3 if the check was cut short."
    )


async def run(given: Namespace) -> Exit:
    source = read_one_source(given.program)
    parsed = parse(source.text) if source.readable else None
    if parsed is None or parsed.program is None:
        problems = source.diagnostics + (parsed.diagnostics if parsed else ())
        Terminal(stderr=True).show(diagnostics_lines(source, problems))
        return Exit.BAD_INPUT
    certificate = _read_certificate(given.certificate)
    if given.smtlib is not None:
        refuse_to_overwrite(given.smtlib, given.program, given.certificate)
    async with Pool(1) as pool:
        try:
            with ProgressBar("Checking"):
                outcome = await calls.recheck(pool, source.text, certificate, given.timeout)
            Terminal().show(_lines(given, outcome))
            if given.smtlib is not None:
                script = await calls.obligations_as_smtlib(
                    pool, source.text, certificate, given.timeout
                )
                write_file(given.smtlib, script.encode())
        except WorkerError as error:
            raise CommandError(f"the check did not finish: {error}", Exit.UNDECIDED) from error
        except ValueError as error:
            raise CommandError(f"{given.smtlib} was not written: {error}", Exit.FAILED) from error
    return Exit.OK if outcome.valid else Exit.FAILED


def _read_certificate(path: str) -> str:
    limit = MAX_CERTIFICATE_MB * 2**20
    try:
        data = read_bytes(path, limit + 1)
    except OSError as problem:
        raise CommandError(f"cannot read {path}: {reason(problem)}") from problem
    if len(data) > limit:
        raise CommandError(f"{path} is larger than the limit of {MAX_CERTIFICATE_MB} MB")
    return decode(data).text


def _lines(given: Namespace, outcome: Recheck) -> Iterator[Line]:
    verdict = ("valid", "bold green") if outcome.valid else ("not valid", "bold red")
    yield headline((f"{given.certificate}: ", "bold"), verdict, f" for {given.program}")
    for problem in outcome.problems:
        yield Hanging("  ", prose(problem))
    if outcome.valid:
        for name, settled in outcome.verdicts:
            yield Text.assemble((f"  {settled}: ", VERDICT_STYLES[settled]), name)
        for name in outcome.uncovered:
            yield Text.assemble(("  not covered: ", "bold yellow"), name)
