"""`surely lsp`."""

from argparse import ArgumentParser, Namespace

from surely.cli.exits import Exit

SUMMARY = "run the language server on standard input and output"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted, since editors pass it")


async def run(_given: Namespace) -> Exit:
    from surely.lsp.server import serve  # Slow to load, and no other command needs it.

    await serve()
    return Exit.OK
