"""`surely lsp`."""

from argparse import ArgumentParser, Namespace

from surely.cli.exits import Exit
from surely.workers.pool import Pool

SUMMARY = "run the language server on standard input and output"
MAX_WORKERS = 4


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted, since editors pass it")


async def run(_given: Namespace) -> Exit:
    async with Pool(MAX_WORKERS, spare=1) as pool:
        # This is slow to load, so other commands go without it, and a worker warms up meanwhile.
        from surely.lsp.server import serve

        await serve(pool)
    return Exit.OK
