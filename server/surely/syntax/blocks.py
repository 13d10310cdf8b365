"""Pairs the words and brackets that open and close."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from surely.syntax.tokens import Token

CLOSERS = {"if": "fi", "while": "od", "choose": "end", "(": ")", "[": "]", "{": "}"}
OPENERS = frozenset({"if", "while", "choose"})
ENDERS = frozenset({"fi", "od", "end"})
BODY_OPENERS = frozenset({"then", "else", "do"})
CLAUSES = frozenset({"elif", "else", "when"})


@dataclass(frozen=True)
class Nesting:
    closed: list[tuple[Token, Token]] = field(default_factory=list)
    """Each opener with its closer, in the order of the closers."""
    unclosed: list[Token] = field(default_factory=list)
    """Outermost first."""


def nesting_of(tokens: Iterable[Token]) -> Nesting:
    nesting = Nesting()
    for token in tokens:
        if token.kind in CLOSERS:
            nesting.unclosed.append(token)
        elif nesting.unclosed and token.kind == CLOSERS[nesting.unclosed[-1].kind]:
            nesting.closed.append((nesting.unclosed.pop(), token))
    return nesting


def blocks_of(tokens: Iterable[Token]) -> Iterator[list[int]]:
    """For each `if`, `while` and `choose` of a grammatical text, the indices of its keywords."""
    unclosed: list[list[int]] = []
    for index, token in enumerate(tokens):
        if token.kind in OPENERS:
            unclosed.append([index])
        elif token.kind in CLAUSES or token.kind in BODY_OPENERS:
            unclosed[-1].append(index)
        elif token.kind in ENDERS:
            yield [*unclosed.pop(), index]
