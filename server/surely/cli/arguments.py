"""The options that several commands share."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from surely.options import DEGREES, SOLVERS, STRATEGIES, Options


def positive_seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise ArgumentTypeError(f"expected a positive number of seconds, not {text!r}")
    return seconds


def positive_count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise ArgumentTypeError(f"expected a positive whole number, not {text!r}")
    return int(text)


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="json prints one line a file"
    )


def add_timeout(parser: ArgumentParser, default: float = Options.timeout) -> None:
    parser.add_argument(
        "--timeout",
        type=positive_seconds,
        default=default,
        metavar="SECONDS",
        help="time for each file (default: %(default)g)",
    )


def add_search_options(parser: ArgumentParser) -> None:
    add_timeout(parser)
    parser.add_argument(
        "--strategy",
        choices=STRATEGIES,
        default=Options.strategy,
        help="which ranking components may be used (default: %(default)s)",
    )
    parser.add_argument(
        "--solver",
        choices=SOLVERS,
        default=Options.solver,
        help="what searches for them (default: %(default)s)",
    )
    parser.add_argument(
        "--degree",
        type=int,
        choices=DEGREES,
        default=Options.degree,
        help="the highest degree of a template (default: %(default)s)",
    )


def search_options(given: Namespace) -> Options:
    return Options(given.timeout, given.strategy, given.solver, given.degree)
