"""Puts a missing or unexpected token in the user's terms."""

import unicodedata
from itertools import pairwise
from textwrap import shorten

from surely.syntax.blocks import CLOSERS, ENDERS, Nesting, nesting_of
from surely.syntax.cursor import Cursor
from surely.syntax.diagnostics import Diagnostic, Edit, Fix, Note, Span, error
from surely.syntax.functions import CALLABLE
from surely.syntax.habits import COMMENTS
from surely.syntax.limits import MAX_SYNTAX_ERRORS
from surely.syntax.lines import Lines
from surely.syntax.tokens import END, NAME, NUMBER, STRAY, Token

_BRACES = "blocks have no braces: write `if ... then ... fi` and `while ... do ... od`"
_FOREIGN = {
    "/*": COMMENTS,
    "%": "there is no `%` operator, and a comment starts with `#` or `//`",
    "{": _BRACES,
    "}": _BRACES,
    "\ufffd": "this character was lost when the file was decoded; save the file as UTF-8",
}


def unexpected(cursor: Cursor) -> Diagnostic:
    token = cursor.token
    if token.text[:2] in _FOREIGN and (token.kind == STRAY or cursor.grammar.dialect == "prob"):
        message = _FOREIGN[token.text[:2]]
    elif token.kind == STRAY:
        name = f"U+{ord(token.text):04X} {unicodedata.name(token.text, '')}".strip()
        shown = (
            f"`{token.text}` ({name})" if token.text.isprintable() and token.text != "`" else name
        )
        message = f"the character {shown} has no meaning here"
    elif token.text == "else" and cursor.accepts("when"):
        message = "a `choose` has no `else`: give the last arm a `when` of its own"
    elif (opener := _opener_of(token)) and not _is_open(cursor, opener):
        message = f"this `{token.text}` belongs to no `{opener}`"
    elif token.kind in (NUMBER, "[") and cursor.last and cursor.last.text in CALLABLE:
        message = f"arguments go in parentheses, as in `{CALLABLE[cursor.last.text].signature}`"
    elif cursor.accepts(":="):
        return _not_a_statement(cursor.last or token)
    else:
        message = f"expected {_expectation(cursor)}, but found {_describe(token)}"
    return error("syntax", token.span, message)


def missing(start: Cursor, completed: Cursor, lines: Lines) -> list[Diagnostic]:
    """Explains the tokens that had to be made up to get from one cursor to the other."""
    steps: list[tuple[Cursor, Token]] = []
    while completed is not start and completed.before and completed.last:
        steps.insert(0, (completed.before, completed.last))
        completed = completed.before
    # What follows a gap is only missing because of the gap, but each open block is a mistake.
    gaps = [(cursor, token) for cursor, token in steps if cursor is start or token.kind in ENDERS]
    return [
        _missing(cursor, token, lines)
        for cursor, token in gaps[:MAX_SYNTAX_ERRORS]
        if not _closes_a_guess(cursor, token)
    ]


def _closes_a_guess(cursor: Cursor, token: Token) -> bool:
    """What was opened by a made-up token is reported already."""
    return token.kind in CLOSERS.values() and not nesting_of(cursor.taken()).unclosed[-1].text


def _missing(cursor: Cursor, token: Token, lines: Lines) -> Diagnostic:
    kind, last, found = token.kind, cursor.last or cursor.token, cursor.token
    if kind in CLOSERS.values():
        return _unclosed(cursor, kind, lines)
    if kind in ("then", "do", "TO"):
        owners = {"then": ("if", "elif", "when"), "do": ("while",), "TO": ("FROM",)}[kind]
        owner = next(each for each in reversed(cursor.taken()) if each.kind in owners)
        fixes = () if kind == "TO" else (_insertion(token.span, f" {kind}"),)
        return error("syntax", owner.span, _has_no(owner, kind, lines), *fixes)
    if kind in (";", ",", ":", "("):
        message = f"missing `{kind}` after {_describe(last)}"
        return error("syntax", last.span, message, _insertion(token.span, kind))
    if kind == ":=":
        return _not_a_statement(last)
    if kind == "skip":
        message = f"expected a statement after `{last.text}`; `skip` is one that does nothing"
        return error("syntax", last.span, message, _insertion(token.span, " skip"))
    if kind in cursor.grammar.keywords:
        fix = _insertion(Span(found.start, found.start), f"{kind} ")
        return error("syntax", found.span, f"missing `{kind}` before {_describe(found)}", fix)
    wanted = _expectation(cursor) if kind == NAME else f"`{kind}`"
    message = f"expected {wanted} after {_describe(last)}, but found {_describe(found)}"
    same_line = found.kind != END and lines.line_of(found.start) == lines.line_of(last.start)
    return error("syntax", found.span if same_line else last.span, message)


def _not_a_statement(word: Token) -> Diagnostic:
    return error("syntax", word.span, f"{_describe(word)} is no keyword, and no `:=` follows it")


def _unclosed(cursor: Cursor, closer: str, lines: Lines) -> Diagnostic:
    tokens = cursor.taken()
    nesting = nesting_of(tokens)
    opener = _likeliest_unclosed(nesting, lines)
    message = _has_no(opener, closer, lines)
    if closer == "fi" and any(
        first.kind == "else"
        and second.kind == "if"
        and second.start >= opener.start
        and lines.line_of(first.start) == lines.line_of(second.start)
        for first, second in pairwise(tokens)
    ):
        message += "; `else if` needs a `fi` for each `if`, and `elif` does not"
    note = Note(cursor.token.span, f"it is still open at {_describe(cursor.token)}")
    return error("syntax", opener.span, message, notes=(note,))


def _likeliest_unclosed(nesting: Nesting, lines: Lines) -> Token:
    """An inner block that lacks its closer takes the outer one's. Indentation gives it away."""
    suspect = nesting.unclosed[-1]
    for opener, closer in reversed(nesting.closed):
        if opener.kind == suspect.kind and opener.start > suspect.start and closer.text:
            column = lines.indentation(closer.start)
            if column is not None and column == margin_of(suspect, lines) != margin_of(
                opener, lines
            ):
                suspect = opener
    return suspect


def margin_of(token: Token, lines: Lines) -> int:
    """The indentation of the line that a token is on."""
    line = lines.content(lines.line_of(token.start)).expandtabs(4)
    return len(line) - len(line.lstrip())


def _has_no(opener: Token, closer: str, lines: Lines) -> str:
    return f"`{opener.kind}` on line {lines.line_of(opener.start)} has no `{closer}`"


def _insertion(span: Span, text: str) -> Fix:
    return Fix(f"Insert `{text.strip()}`", (Edit(span, text),))


def _opener_of(token: Token) -> str | None:
    openers = {closer: opener for opener, closer in CLOSERS.items()}
    return {**openers, "else": "if", "elif": "if", "when": "choose"}.get(token.text)


def _is_open(cursor: Cursor, opener: str) -> bool:
    return any(token.kind == opener for token in nesting_of(cursor.taken()).unclosed)


def _describe(token: Token) -> str:
    if token.kind == END:
        return "the end of the file"
    return f"`{shorten(token.text or token.kind, 40, placeholder='...')}`"


def _expectation(cursor: Cursor) -> str:
    last = cursor.last.kind if cursor.last else None
    if cursor.accepts("var"):
        return "a declaration or a statement"
    if cursor.accepts("skip"):
        return "a statement"
    if cursor.accepts("FROM"):
        return "`FROM`, `START`, `BUCHI`, `CUTPOINT` or `PRE`"
    if cursor.accepts("TO"):
        return "`assume`, an assignment or `TO`"
    if cursor.accepts("true"):
        if last in ("if", "elif", "while", "when", "assume", "assert", "require", "invariant"):
            return "a condition"
        if cursor.accepts("not") and last not in (":=", "=", ",", "(", "[", ":"):
            return "a formula" if cursor.in_spec else "a condition"
        return "an expression"
    if cursor.accepts(NUMBER):
        return "a location"
    if cursor.accepts(NAME):
        return "a label" if last == "goto" else "a name"
    marks = ("then", "do", ":=", "=", ")", "]", "{", "}", ";", "fi", "od", "when", "end", ":")
    options = [f"`{mark}`" for mark in marks if cursor.accepts(mark)][:3]
    *others, final = ["an operator"] * cursor.accepts("+") + options or ["something else"]
    return f"{', '.join(others)} or {final}" if others else final
