"""A position in a token list together with the parser's state there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from surely.syntax.grammars import Grammar, Stack
from surely.syntax.tokens import END, NAME, Token
from surely.syntax.words import kind_of

# Taking the first of these that fits, again and again, finishes any beginning of a file.
_ENDINGS = (END, ")", "]", "}", "then", "do", ":=", "fi", "od", "end", "skip", ";", "TO", "=", ":")


class Cursor(NamedTuple):
    """Immutable, so that recovery can step back and try one repair after another."""

    grammar: Grammar
    source: Sequence[Token]
    position: int
    stack: Stack
    in_spec: bool = False
    last: Token | None = None
    """The token taken last, with the kind that it was taken as."""
    before: Cursor | None = None

    @property
    def token(self) -> Token:
        return self.peek(0)

    @property
    def finished(self) -> bool:
        return self.last is not None and self.last.kind == END

    @property
    def depth(self) -> int:
        depth, below = 0, self.stack[1]
        while below:
            depth, below = depth + 1, below[1]
        return depth

    def peek(self, distance: int) -> Token:
        return self.source[min(self.position + distance, len(self.source) - 1)]

    def accepts(self, kind: str) -> bool:
        return self.grammar.accepts(self.stack, kind)

    def step(self) -> Cursor | None:
        """Past the next token, or None if it does not fit."""
        token = self.source[self.position]
        if token.kind == NAME:
            kind = kind_of(self.grammar, self.stack, token, self.peek(1), self.in_spec)
            token = token if kind == NAME else token._replace(kind=kind)
        return self.take(token, replacing=1)

    def run(self, until: int) -> Cursor:
        """As far as the tokens fit, but no further than a position."""
        cursor = self
        while cursor.position < min(until, len(self.source)) and (after := cursor.step()):
            cursor = after
        return cursor

    def take(self, token: Token, replacing: int) -> Cursor | None:
        stack = self.grammar.advance(self.stack, token.kind)
        if stack is None:
            return None
        in_spec = token.kind == "spec" or (self.in_spec and token.kind != ";")
        position = self.position + replacing
        return Cursor(self.grammar, self.source, position, stack, in_spec, token, self)

    def insert(self, kind: str) -> Cursor | None:
        """Past a token that is not in the text. It has no text and no width."""
        offset = self.last.end if self.last else 0
        return self.take(Token(kind, "", offset, offset), replacing=0)

    def back(self) -> Cursor | None:
        """Before the last token, unless a repair put it there: that would only be made again."""
        before, text = self.before, self.last.text if self.last else ""
        return before if before and text and text == before.token.text else None

    def skip(self, count: int) -> Cursor:
        return self._replace(position=self.position + count)

    def completions(self) -> Iterator[Cursor]:
        """This cursor, then the ones that close what is open, one made-up token at a time."""
        cursor = self
        while not cursor.finished:
            yield cursor
            if separated := cursor.insert(";"):
                yield separated
            cursor = next(filter(None, map(cursor.insert, (*_ENDINGS, NAME, "{"))))

    def taken(self) -> list[Token]:
        tokens = []
        cursor: Cursor | None = self
        while cursor and cursor.last:
            tokens.append(cursor.last)
            cursor = cursor.before
        return tokens[::-1]
