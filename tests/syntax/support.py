"""What the syntax tests share."""

from collections.abc import Mapping
from dataclasses import is_dataclass
from pathlib import Path

from surely.syntax.diagnostics import Severity, Span
from surely.syntax.parser import parse

CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.prob"))
HEADER = "var x, y; int n, m; const half = 1/2;\n"

COUNTDOWN_T2 = """\
START: 1;
BUCHI: {2, 3};
CUTPOINT: {1};
PRE: {n >= 0 && k <= 9};

FROM: 1;
assume(n > 0);
assume(k < 0 || k > 3);
n := -1 * 1 + n;
k := n;
TO: 1;

FROM: 2;
TO: 2;

FROM: 1;
assume(n <= 0);
TO: 2;
"""


def program_of(text):
    parsed = parse(text)
    assert parsed.program is not None, parsed.diagnostics
    return parsed.program


def source(text, span):
    return text[span.start : span.end]


def errors_of(text):
    parsed = parse(text)
    errors = [each for each in parsed.diagnostics if each.severity is Severity.ERROR]
    assert (parsed.program is None) == bool(errors)
    return errors


def shape(value):
    """A tree without its spans."""
    if isinstance(value, Span):
        return None
    if is_dataclass(value):
        return type(value).__name__, shape(tuple(vars(value).values()))
    if isinstance(value, Mapping):
        return dict(value)
    return tuple(map(shape, value)) if isinstance(value, tuple) else value
