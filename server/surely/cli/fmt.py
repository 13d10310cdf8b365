"""`surely fmt`."""

import sys
from argparse import ArgumentParser, Namespace

from rich.text import Text

from surely.cli.excerpts import diagnostics_lines
from surely.cli.exits import CommandError, Exit, worst
from surely.cli.sources import STANDARD_INPUT, Source, expand, read_source, write_file
from surely.cli.terminal import Terminal
from surely.syntax.formatter import format_source
from surely.syntax.parser import parse

SUMMARY = "lay out programs in the standard way, in place"
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="a file, a folder, or - to act as a filter"
    )
    parser.add_argument(
        "--check", action="store_true", help="change nothing; exit with 1 if a file would change"
    )


async def run(given: Namespace) -> Exit:
    statuses = set()
    for path in expand(given.paths):
        try:
            statuses.add(_format(read_source(path), given.check))
        except CommandError as error:
            print(f"surely fmt: error: {error}", file=sys.stderr)
            statuses.add(error.status)
    return worst(statuses)


def _format(source: Source, only_check: bool) -> Exit:
    formatted = format_source(source.text) if source.readable else None
    if formatted is None:
        problems = parse(source.text).diagnostics if source.readable else source.diagnostics
        Terminal(stderr=True).show(diagnostics_lines(source, problems))
        return Exit.BAD_INPUT
    changed = formatted != source.text
    if only_check:
        if changed:
            Terminal().show([Text(f"would reformat {source.path}")])
        return Exit.FAILED if changed else Exit.OK
    data = _encoded_like(source, formatted) if changed else source.data
    if source.path == STANDARD_INPUT:
        sys.stdout.buffer.write(data)
    elif changed:
        write_file(source.path, data)
        Terminal().show([Text(f"reformatted {source.path}")])
    return Exit.OK


def _encoded_like(source: Source, text: str) -> bytes:
    """In the encoding that gives back the file's own bytes, so that no comment is garbled."""
    for encoding in _ENCODINGS:
        for mark in ("", "\ufeff"):
            if (mark + source.text).encode(encoding, "replace") == source.data:
                return (mark + text).encode(encoding)
    raise CommandError(f"cannot tell the encoding of {source.path}; save it as UTF-8 first")
