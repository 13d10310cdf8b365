"""Reads the command line, and runs one command."""

import argparse
import asyncio
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from surely.cli import check, fmt, lsp, recheck, simulate
from surely.cli.exits import CommandError, Exit
from surely.cli.sources import reason
from surely.workers import memory

_COMMANDS = {"check": check, "recheck": recheck, "simulate": simulate, "fmt": fmt, "lsp": lsp}


def main(arguments: Sequence[str] | None = None) -> int:
    """Gives the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    parser = _parser()
    given = parser.parse_args(arguments)
    try:
        memory.limit_mb()
    except ValueError as error:
        parser.error(str(error))
    try:
        status: int = asyncio.run(_COMMANDS[given.command].run(given))
        sys.stdout.flush()
    except CommandError as error:
        print(f"surely {given.command}: error: {error}", file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except OSError as error:
        # The output is closed or its disk is full. Python would fail again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return Exit.OUTPUT_CLOSED
        print(f"surely {given.command}: error: {reason(error)}", file=sys.stderr)
        return Exit.BAD_INPUT
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="surely", description="Proves temporal properties of probabilistic programs."
    )
    parser.add_argument("--version", action="version", version=f"surely {version('almost-surely')}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in _COMMANDS.items():
        summary = command.SUMMARY
        description = f"{summary[0].upper()}{summary[1:]}."
        command.add_arguments(commands.add_parser(name, help=summary, description=description))
    return parser
