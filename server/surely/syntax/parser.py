"""The way in: text to a checked program, or to diagnostics. Nothing here raises."""

import re
from dataclasses import dataclass, replace

from surely.syntax.checks import check
from surely.syntax.diagnostics import Diagnostic, Severity, Span
from surely.syntax.grammars import Dialect
from surely.syntax.habits import floor_divisions
from surely.syntax.limits import MAX_DIAGNOSTICS
from surely.syntax.reading import apart_from, read
from surely.syntax.slips import decimal_comma
from surely.syntax.tree import Program

_ABSENCES = frozenset({"undeclared", "unknown-label", "break-outside-loop"})
_DECIMAL_COMMA = re.compile(r"(?<![\w.])[0-9]+,(?!000\b)[0-9]+(?![\w.])")


@dataclass(frozen=True)
class Parsed:
    program: Program | None
    """None exactly if one of the diagnostics is an error."""
    diagnostics: tuple[Diagnostic, ...]


def parse(text: str, dialect: Dialect | None = None) -> Parsed:
    """Without a dialect, it is told from the text."""
    reading = read(text, dialect)
    program, found = None, list(reading.diagnostics)
    if reading.draft:
        program, later = check(reading.draft, reading.tokens, text)
        if reading.drops_text:
            later = [each for each in later if each.code not in _ABSENCES]
        found += apart_from(found, later, text)
        found += floor_divisions(text)
        if not (reading.tokens or found):
            message = "this file holds no program, so there is nothing to prove"
            found.append(Diagnostic(Severity.WARNING, "empty", Span(0, 0), message))
    if any(map(_is_error, found)):
        program = None
    kept = sorted(dict.fromkeys(found), key=_is_error, reverse=True)[:MAX_DIAGNOSTICS]
    explained = (_blame_decimal_comma(each, text) for each in kept)
    return Parsed(program, tuple(sorted(explained, key=lambda each: each.span)))


def _is_error(diagnostic: Diagnostic) -> bool:
    return diagnostic.severity is Severity.ERROR


def _blame_decimal_comma(diagnostic: Diagnostic, text: str) -> Diagnostic:
    """`prob(0,5)` is grammatical, and only shows as one value too many."""
    span = diagnostic.span
    if diagnostic.code == "arity" and (match := _DECIMAL_COMMA.search(text, span.start, span.end)):
        slip = decimal_comma(Span(*match.span()), match[0].replace(",", "."))
        return replace(
            diagnostic, message=f"{diagnostic.message} ({slip.message})", fixes=slip.fixes
        )
    return diagnostic
