"""Decides where lines break. The author's breaks stay, and a long block gets those it lacks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from surely.syntax.blocks import CLAUSES
from surely.syntax.lines import Lines
from surely.syntax.tokens import Token

OPENERS = frozenset({"if", "while", "choose"})
ENDERS = frozenset({"fi", "od", "end"})
BODY_OPENERS = frozenset({"then", "else", "do"})


def required_breaks(tokens: Sequence[Token], lines: Lines) -> set[int]:
    """The indices of the tokens that must begin a line."""
    breaks: set[int] = set()
    open_blocks: list[list[int]] = []
    for index, token in enumerate(tokens):
        if token.kind in OPENERS:
            open_blocks.append([index])
        elif token.kind in CLAUSES | BODY_OPENERS | ENDERS:
            open_blocks[-1].append(index)
            if token.kind in ENDERS:
                breaks.update(_breaks_of_block(open_blocks.pop(), tokens, lines))
    return breaks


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
    for keyword, following in pairwise(keywords):
        if tokens[following].kind in CLAUSES | ENDERS:
            yield following
        if tokens[keyword].kind in BODY_OPENERS and not on_one_line(keyword, following - 1):
            yield keyword + 1
