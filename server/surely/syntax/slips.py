"""Guesses at what was meant where a token does not fit. `recovery` tries each one out."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from surely.syntax.blocks import CLOSERS, nesting_of
from surely.syntax.cursor import Cursor
from surely.syntax.diagnostics import Diagnostic, Edit, Fix, Span, error, replacement
from surely.syntax.habits import SPELLINGS
from surely.syntax.lines import Lines
from surely.syntax.messages import margin_of, missing, unexpected
from surely.syntax.spelling import closest, suggesting
from surely.syntax.tokens import END, NAME, NUMBER, Token
from surely.syntax.words import DECLARATIONS, RESERVED, TEMPORAL


@dataclass(frozen=True)
class Repair:
    cursor: Cursor | None
    """Where reading goes on, or None if the guess does not even fit."""
    diagnostics: list[Diagnostic]
    drops_text: bool = False
    evident: bool = False
    """The guess is good even if another mistake follows at once."""


_MOST_OMISSIONS = 5
_LONG_SHOT_PROOF = 3
_PURPOSES = {":=": "to assign", "==": "to compare", "=": "in a declaration"}


def guesses(stuck: Cursor, lines: Lines) -> Iterator[Repair]:
    """Likelier ones first. A slip often shows only a token or two later, so we look back."""
    recent = [stuck]
    while len(recent) < 3 and (earlier := recent[-1].back()):
        recent.append(earlier)
    for cursor in recent:
        yield from _decimal_comma(cursor)
        yield from _late_declaration(cursor)
    for cursor in recent[1:2]:
        if stuck.last and stuck.last.kind == NAME and _may_start_afresh(cursor, lines):
            yield from _omission(cursor, lines)
    for cursor in recent[:2]:
        yield from _compound_assignment(cursor)
        yield from _temporal_outside_spec(cursor)
    yield from _wrong_closer(stuck, lines, aligned=True)
    yield from _implicit_product(stuck)
    for cursor in reversed(recent):
        yield from _other_notation(cursor)
    for cursor in recent[:2]:
        yield from _misspelt_keyword(cursor, likeness=0.7)
    if _may_lack_comma(stuck, lines):
        yield from _one_missing(stuck, [","], lines)
    yield from _omission(stuck, lines)
    yield from _one_missing(stuck, ["(", ":"], lines)
    yield from _wrong_closer(stuck, lines, aligned=False)
    for cursor in recent[:2]:
        yield from _misspelt_keyword(cursor, likeness=0.5)
    yield from _keyword_as_name(stuck)
    yield from _surplus(stuck)
    for cursor in recent:
        yield from _missing_keyword(cursor, stuck, lines)


def resumptions(cursor: Cursor) -> Iterator[Cursor]:
    """The ways to make up tokens after which the next one fits, shortest first."""
    return (completed for completed in cursor.completions() if completed.step())


def _omission(cursor: Cursor, lines: Lines) -> Iterator[Repair]:
    for completed in islice(resumptions(cursor), _MOST_OMISSIONS):
        if completed is not cursor:
            yield Repair(completed, missing(cursor, completed, lines))


def _one_missing(cursor: Cursor, kinds: list[str], lines: Lines) -> Iterator[Repair]:
    for completed in filter(None, map(cursor.insert, kinds)):
        yield Repair(completed, missing(cursor, completed, lines))


def _missing_keyword(cursor: Cursor, stuck: Cursor, lines: Lines) -> Iterator[Repair]:
    """A long shot, so it must account for what follows without further help."""
    goal = min(stuck.position + _LONG_SHOT_PROOF, len(stuck.source))
    for repair in _one_missing(cursor, ["while", "if", "when", "require", "spec", "var"], lines):
        if repair.cursor and repair.cursor.run(goal).position >= goal:
            yield repair


def _may_lack_comma(cursor: Cursor, lines: Lines) -> bool:
    """Only in brackets and declarations: elsewhere it would explain any two words in a row."""
    token = cursor.token
    if token.text in cursor.grammar.keywords or token.kind == "[":
        return False
    in_brackets = any(map(cursor.accepts, ")]}"))
    return in_brackets or (cursor.accepts("=") and lines.indentation(token.start) is None)


def _may_start_afresh(cursor: Cursor, lines: Lines) -> bool:
    """Whether a word that was read as the end of one thing may be the start of the next."""
    token = cursor.token
    begins_line = lines.indentation(token.start) is not None and not cursor.accepts("skip")
    return token.text in cursor.grammar.keywords or begins_line


def _instead(cursor: Cursor, count: int, meant: str) -> tuple[Cursor | None, Span]:
    span = cursor.token.span.to(cursor.peek(count - 1).span)
    token = Token(TEMPORAL.get(meant, meant), meant, span.start, span.end)
    return cursor.take(token, replacing=count), span


def _joined(cursor: Cursor, count: int) -> str | None:
    """The text of the next tokens, if no space is between them."""
    tokens = [cursor.peek(distance) for distance in range(count)]
    text = "".join(token.text for token in tokens)
    return text if tokens[-1].end - tokens[0].start == len(text) and tokens[-1].text else None


def _other_notation(cursor: Cursor) -> Iterator[Repair]:
    for count in (3, 2, 1):
        written = _joined(cursor, count) or ""
        for meant in SPELLINGS.get(written, ()):
            if cursor.in_spec or meant not in ("->", "<->", *TEMPORAL):
                after, span = _instead(cursor, count, meant)
                message = f"write `{meant}` {_PURPOSES.get(meant, 'here')}, not `{written}`"
                problem = error("syntax", span, message, replacement(span, meant))
                yield Repair(after, [problem], evident=count > 1 or (written, meant) == ("=", ":="))
    spaced = cursor.token.text + cursor.peek(1).text
    if spaced in (":=", "<=", ">=", "==") and cursor.peek(1).kind == "=":
        after, span = _instead(cursor, 2, spaced)
        message = f"write `{spaced}` without a space"
        yield Repair(after, [error("syntax", span, message, replacement(span, spaced))])


def _misspelt_keyword(cursor: Cursor, likeness: float) -> Iterator[Repair]:
    word = cursor.token.text
    if cursor.token.kind != NAME or word in cursor.grammar.keywords:
        return
    fitting = [each for each in cursor.grammar.keywords if cursor.accepts(each)]
    if cursor.in_spec and word.upper() in TEMPORAL:
        fitting = [word.upper()]
    if meant := closest(word, fitting, likeness):
        after, span = _instead(cursor, 1, meant)
        same_letters = word.lower() == meant.lower()
        case = f"keywords are {'lower' if meant.islower() else 'upper'} case"
        message = case if same_letters else f"`{word[:40]}` is not a keyword"
        yield Repair(
            after, [suggesting(error("syntax", span, message), meant)], evident=same_letters
        )


def _wrong_closer(cursor: Cursor, lines: Lines, aligned: bool) -> Iterator[Repair]:
    token = cursor.token
    if token.text not in CLOSERS.values() or not (unclosed := nesting_of(cursor.taken()).unclosed):
        return
    opener = unclosed[-1]
    closer = CLOSERS[opener.kind]
    if aligned != (lines.indentation(token.start) == margin_of(opener, lines)):
        return
    line = lines.line_of(opener.start)
    named = (token.text, cursor.peek(1).text) == ("end", opener.kind)
    for words in [[token.text]] + [[token.text, opener.kind]] * named:
        after, span = _instead(cursor, len(words), closer)
        message = f"`{opener.kind}` on line {line} ends with `{closer}`, not `{' '.join(words)}`"
        yield Repair(after, [error("syntax", span, message, replacement(span, closer))])


def _decimal_comma(cursor: Cursor) -> Iterator[Repair]:
    whole, comma, fraction = (cursor.peek(distance) for distance in range(3))
    digits = whole.text.isdigit() and comma.kind == "," and fraction.text.isdigit()
    if digits and _joined(cursor, 3):
        span, meant = whole.span.to(fraction.span), f"{whole.text}.{fraction.text}"
        after = cursor.take(Token(NUMBER, meant, span.start, span.end), replacing=3)
        yield Repair(after, [decimal_comma(span, meant)])


def decimal_comma(span: Span, meant: str) -> Diagnostic:
    return suggesting(error("syntax", span, "a number takes a decimal point, not a comma"), meant)


def _compound_assignment(cursor: Cursor) -> Iterator[Repair]:
    written = _joined(cursor, 2)
    if written in ("+=", "-=", "*=", "++", "--") and cursor.last and cursor.accepts(":="):
        after, span = _instead(cursor, 2, ":=")
        name, complete = cursor.last.text, written[1] != "="
        message = f"there is no `{written}`: write `{name} := {name} {written[0]} "
        message += "1`" if complete else "...`"
        yield Repair(
            after and after.insert(NAME) if complete else after, [error("syntax", span, message)]
        )


def _implicit_product(cursor: Cursor) -> Iterator[Repair]:
    last, token = cursor.last, cursor.token
    if (
        last
        and last.kind in (NUMBER, ")")
        and token.kind in (NAME, "(")
        and last.end == token.start
        and not token.text.startswith("_")
    ):
        fix = Fix("Insert `*`", (Edit(Span(last.end, last.end), "*"),))
        problem = error("syntax", last.span.to(token.span), "a product needs `*`, as in `2*x`", fix)
        yield Repair(cursor.take(Token("*", "*", last.end, last.end), replacing=0), [problem])


def _temporal_outside_spec(cursor: Cursor) -> Iterator[Repair]:
    token = cursor.token
    if token.text in TEMPORAL and not cursor.in_spec:
        message = f"`{token.text}` can only be used in a `spec`"
        after, span = _instead(cursor, 1, token.text)
        yield Repair(after, [error("misplaced", span, message)])


def _late_declaration(cursor: Cursor) -> Iterator[Repair]:
    token = cursor.token
    if token.text not in DECLARATIONS:
        return
    cursor = cursor.insert(";") or cursor
    if cursor.accepts("skip") and not cursor.accepts("var"):
        length = 1
        while cursor.peek(length).kind not in (";", END):
            length += 1
        message = f"`{token.text}` must come before the first statement"
        after = cursor.skip(length).insert("skip")
        yield Repair(after, [error("syntax", token.span, message)], drops_text=True)


def _keyword_as_name(cursor: Cursor) -> Iterator[Repair]:
    token = cursor.token
    if token.text in RESERVED:
        message = f"`{token.text}` is a keyword, so it cannot be a name"
        yield Repair(
            cursor.take(token._replace(kind=NAME), 1), [error("syntax", token.span, message)]
        )


def _surplus(cursor: Cursor) -> Iterator[Repair]:
    token = cursor.token
    if token.kind == ";":
        fix = Fix("Remove `;`", (Edit(token.span, ""),))
        yield Repair(cursor.skip(1), [error("syntax", token.span, "no `;` belongs here", fix)])
    elif token.kind != END:
        yield Repair(cursor.skip(1), [unexpected(cursor)], drops_text=True)
