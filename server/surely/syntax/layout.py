"""Decides where lines break. The author's breaks stay, and a long block gets those it lacks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from surely.syntax.blocks import BODY_OPENERS, CLAUSES, ENDERS, blocks_of
from surely.syntax.lines import Lines
from surely.syntax.tokens import Token


def required_breaks(tokens: Sequence[Token], lines: Lines) -> set[int]:
    """The indices of the tokens that must begin a line."""
    return {
        index for block in blocks_of(tokens) for index in _breaks_of_block(block, tokens, lines)
    }


def _breaks_of_block(keywords: list[int], tokens: Sequence[Token], lines: Lines) -> Iterator[int]:
    def on_one_line(first: int, last: int) -> bool:
        return lines.line_of(tokens[first].start) == lines.line_of(tokens[last].start)

    first, last = keywords[0], keywords[-1]
    if on_one_line(first, last):
        return
    if first and tokens[first - 1].kind != ":":
        yield first
    if last + 2 < len(tokens):
        yield last + 2 if tokens[last + 1].kind == ";" else last + 1
    yield from (index for index in keywords if tokens[index].kind in CLAUSES | ENDERS)
    bodies = [pair for pair in pairwise(keywords) if tokens[pair[0]].kind in BODY_OPENERS]
    long = [(keyword, after) for keyword, after in bodies if not on_one_line(keyword, after - 1)]
    # The branches of an `if` look alike. The arms of a `choose` need not.
    alike = long and tokens[first].kind == "if"
    yield from (keyword + 1 for keyword, _ in (bodies if alike else long))
