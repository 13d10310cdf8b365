"""Places in a source text, and messages about them."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


@dataclass(frozen=True, order=True)
class Span:
    """A half-open range of code points in the text exactly as it was given."""

    start: int
    end: int

    def contains(self, offset: int) -> bool:
        return self.start <= offset < self.end

    def to(self, last: "Span") -> "Span":
        return Span(self.start, last.end)


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"


@dataclass(frozen=True)
class Note:
    """A related place, with what it has to do with the diagnostic."""

    span: Span
    message: str


@dataclass(frozen=True)
class Edit:
    span: Span
    text: str


@dataclass(frozen=True)
class Fix:
    title: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Diagnostic:
    severity: Severity
    code: str
    span: Span
    message: str
    notes: tuple[Note, ...] = ()
    fixes: tuple[Fix, ...] = ()


def error(
    code: str, span: Span, message: str, *fixes: Fix, notes: tuple[Note, ...] = ()
) -> Diagnostic:
    return Diagnostic(Severity.ERROR, code, span, message, notes, fixes)


def replacement(span: Span, text: str) -> Fix:
    return Fix(f"Change to `{text}`", (Edit(span, text),))


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    for edit in sorted(edits, key=lambda edit: edit.span, reverse=True):
        text = text[: edit.span.start] + edit.text + text[edit.span.end :]
    return text
