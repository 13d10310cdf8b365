"""How large a source text may be. Each limit is far above what people write."""

from surely.syntax.diagnostics import Diagnostic, Span, error

MAX_CHARACTERS = 1_000_000
MAX_TOKENS = 50_000
MAX_DEPTH = 1_000
"""Levels of the tree. Each further term of a sum, and each `elif`, is one level."""
MAX_DIGITS = 1_000
"""Of the numerator and of the denominator of any constant."""
MAX_DEGREE = 64
MAX_SYNTAX_ERRORS = 20
MAX_DIAGNOSTICS = 100


def too_long() -> Diagnostic:
    message = f"this file is longer than the limit of {MAX_CHARACTERS:,} characters"
    return error("limit", Span(0, 0), message)


def too_many_tokens(span: Span) -> Diagnostic:
    message = f"here the file passes the limit of {MAX_TOKENS:,} words, numbers and symbols"
    return error("limit", span, message)


def too_deep(span: Span) -> Diagnostic:
    message = (
        f"this is nested deeper than the limit of {MAX_DEPTH:,} levels "
        "(each term of a sum or product and each `elif` counts as one)"
    )
    return error("limit", span, message)


def too_many_digits(span: Span) -> Diagnostic:
    return error("limit", span, f"this number needs more than the limit of {MAX_DIGITS:,} digits")


def degree_too_high(span: Span) -> Diagnostic:
    return error("limit", span, f"the degree of this expression is above the limit of {MAX_DEGREE}")
