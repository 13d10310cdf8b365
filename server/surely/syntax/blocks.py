"""Pairs the words and brackets that open and close."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from surely.syntax.tokens import Token

CLOSERS = {"if": "fi", "while": "od", "choose": "end", "(": ")", "[": "]", "{": "}"}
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
