"""Turns any token list into a grammatical one, and says what it had to change.

Where a token does not fit, the guess that lets the parser get furthest wins. If none helps,
tokens are dropped up to a place where reading can go on.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from surely.syntax.cursor import Cursor
from surely.syntax.diagnostics import Diagnostic
from surely.syntax.grammars import Grammar
from surely.syntax.habits import habit_at
from surely.syntax.limits import MAX_SYNTAX_ERRORS
from surely.syntax.lines import Lines
from surely.syntax.messages import unexpected
from surely.syntax.slips import Repair, guesses, resumptions
from surely.syntax.tokens import END, Token

_LOOKAHEAD = 500
_CONVINCING = 3
"""How many tokens must fit after a mistake for a repair to count."""

# These keep the work on a hopeless file small.
_DEEPEST_STACK = 200
_MOST_ANCHORS = 50
_MOST_SECOND_LOOKS = 3

_ANCHORS = frozenset({";", "then", "do", "elif", "else", "fi", "od", "when", "end", ""})


@dataclass(frozen=True)
class Recovered:
    tokens: list[Token] | None
    """Without END. None if the text is beyond repair."""
    diagnostics: list[Diagnostic]
    drops_text: bool = False


def recover(grammar: Grammar, source: list[Token], lines: Lines) -> Recovered:
    cursor = Cursor(grammar, source, 0, grammar.start)
    diagnostics: list[Diagnostic] = []
    drops_text = False
    while not (cursor := cursor.run(len(source))).finished:
        if len(diagnostics) >= MAX_SYNTAX_ERRORS:
            return Recovered(None, diagnostics)
        repair = _repair(cursor, lines)
        diagnostics += repair.diagnostics
        drops_text |= repair.drops_text
        if repair.cursor is None:
            return Recovered(None, diagnostics)
        cursor = repair.cursor
    return Recovered([each for each in cursor.taken() if each.kind != END], diagnostics, drops_text)


def skim(cursor: Cursor, position: int, lines: Lines) -> Cursor | None:
    """The parser's state at a position, whatever mistakes come before it."""
    for _ in range(MAX_SYNTAX_ERRORS):
        cursor = cursor.run(position)
        if cursor.position >= position:
            return cursor if cursor.position == position else None
        if (repaired := _repair(cursor, lines).cursor) is None:
            break
        cursor = repaired
    return None


def _repair(stuck: Cursor, lines: Lines) -> Repair:
    if stuck.depth > _DEEPEST_STACK:
        return Repair(None, [unexpected(stuck)])
    if habit := habit_at(stuck, lines):
        resumed = None if habit.ends_reading else _resynchronise(stuck, lines)
        return Repair(resumed, [habit.diagnostic], drops_text=True)
    trials = sorted(_trials(stuck, lines), key=lambda trial: -trial[1].position)
    for guess, reached in trials:
        if _convinces(guess, stuck, reached):
            return guess
    # Perhaps a second mistake follows at once.
    pairs = [
        (guess, further.position)
        for guess, reached in trials[:_MOST_SECOND_LOOKS]
        if reached.position > stuck.position and not guess.drops_text
        for second, further in _trials(reached, lines)
        if _convinces(second, reached, further) and not second.drops_text
    ]
    if pairs:
        return max(pairs, key=lambda pair: pair[1])[0]
    return Repair(_resynchronise(stuck, lines), [unexpected(stuck)], drops_text=True)


def _trials(stuck: Cursor, lines: Lines) -> Iterator[tuple[Repair, Cursor]]:
    """The guesses that lose no ground, each with how far it gets."""
    for guess in guesses(stuck, lines):
        reached = guess.cursor and guess.cursor.run(stuck.position + _LOOKAHEAD)
        if reached and reached.position >= stuck.position:
            yield guess, reached


def _convinces(guess: Repair, stuck: Cursor, reached: Cursor) -> bool:
    return guess.evident or reached.position >= _enough(stuck, _CONVINCING)


def _enough(cursor: Cursor, tokens: int) -> int:
    return min(cursor.position + tokens, len(cursor.source))


def _resynchronise(stuck: Cursor, lines: Lines) -> Cursor | None:
    later = map(stuck.skip, range(len(stuck.source) - stuck.position))
    anchors = (cursor for cursor in later if _is_anchor(cursor, lines))
    for anchor in islice(anchors, _MOST_ANCHORS):
        goal = _enough(anchor, _CONVINCING)
        for resumed in resumptions(anchor):
            if resumed.run(goal).position >= goal:
                return resumed
    return None


def _is_anchor(cursor: Cursor, lines: Lines) -> bool:
    token, previous = cursor.token, cursor.source[max(cursor.position - 1, 0)]
    return token.text in _ANCHORS or lines.line_of(token.start) > lines.line_of(previous.start)
