"""A text as a program."""

import sys

from surely.model.limits import LimitExceeded
from surely.model.lowering import lower
from surely.report.phrasing import Source
from surely.syntax import tree
from surely.syntax.diagnostics import Diagnostic, Severity, Span, error
from surely.syntax.limits import MAX_DEPTH
from surely.syntax.lines import Lines
from surely.syntax.parser import parse

_FRAMES_PER_LEVEL = 10


class BadInput(Exception):
    def __init__(self, *diagnostics: Diagnostic) -> None:
        errors = (each.message for each in diagnostics if each.severity is Severity.ERROR)
        super().__init__(next(errors))
        self.diagnostics = diagnostics


def over_limit(excess: LimitExceeded) -> Diagnostic:
    return error("limit", excess.span or Span(0, 0), str(excess))


def parsed(text: str) -> tuple[tree.Program, tuple[Diagnostic, ...]]:
    """With its warnings. Raises `BadInput`."""
    # Lowering recurses over trees as deep as the parser allows.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES_PER_LEVEL * MAX_DEPTH))
    result = parse(text)
    if result.program is None:
        raise BadInput(*result.diagnostics)
    return result.program, result.diagnostics


def lowered(text: str, program: tree.Program) -> Source:
    """Raises `BadInput`."""
    try:
        return Source(Lines(text), program, lower(program))
    except LimitExceeded as excess:
        raise BadInput(over_limit(excess)) from excess


def load(text: str) -> Source:
    """Raises `BadInput`."""
    return lowered(text, parsed(text)[0])
