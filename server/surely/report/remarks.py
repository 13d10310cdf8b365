"""Diagnostics about the program as a whole, and about proofs that say less than they seem to."""

from collections.abc import Iterator

from surely.report.phrasing import Source
from surely.search.survey import Survey
from surely.syntax import tree
from surely.syntax.diagnostics import Diagnostic, Note, Severity, Span, error
from surely.syntax.printing import show

_MAX_NOTES = 8


def no_start(source: tree.Program) -> Diagnostic:
    first, *others = [*source.requires, *source.variables][: max(len(source.requires), 1)]
    notes = tuple(Note(other.span, "together with this") for other in others)
    message = "No initial state meets this, so every property would hold for want of runs."
    return error("unsatisfiable", first.span, message, notes=notes)


def never_triggered(trigger: tree.Formula, name: str) -> Diagnostic:
    message = f"`{show(trigger)}` never holds, so this part of `{name}` asks for nothing."
    return Diagnostic(Severity.WARNING, "vacuous", trigger.span, message)


def faults(survey: Survey, source: Source) -> list[Diagnostic]:
    message = "Some run gets here with a probability outside [0, 1], or a sum other than 1."
    return [error("probability", source.program.span(each), message) for each in survey.faults]


def remarks(survey: Survey, something_verified: bool, source: Source) -> Iterator[Diagnostic]:
    program = source.program
    for location in survey.doubtful:
        message = "This probability is not known to lie in [0, 1] on every run."
        yield Diagnostic(Severity.WARNING, "probability", program.span(location), message)
    for location in survey.blocking:
        message = f"A run may be blocked here, {_blocked_because(source, location)}."
        message += " A blocked run counts as correct unless it has already broken the property."
        yield Diagnostic(Severity.WARNING, "may-block", program.span(location), message)
    if survey.all_blocked and something_verified:
        first, *others = map(program.span, survey.blocking)
        message = (
            "Every run is blocked sooner or later, so `verified` says nothing about what happens "
            "in the long run or at the end."
        )
        notes = tuple(Note(span, "or here") for span in others[:_MAX_NOTES])
        yield Diagnostic(Severity.WARNING, "all-blocked", first, message, notes)
    for span in _stretches(survey.unreachable, source):
        yield Diagnostic(Severity.HINT, "unreachable", span, "No run gets here.")


def _blocked_because(source: Source, location: int) -> str:
    origin = source.program.locations[location].origin
    if isinstance(origin, tree.Assume):
        return "if the assumption fails"
    return "if no arm is enabled" if isinstance(origin, tree.Choose) else "if a range is empty"


def _stretches(unreachable: tuple[int, ...], source: Source) -> list[Span]:
    """Whole statements where nothing inside is reached, joined where they are adjacent."""
    program, dead = source.program, set(unreachable)
    reached = [program.span(n).start for n in range(1, program.end) if n not in dead]
    spans: list[Span] = []
    for location in unreachable:
        span = program.locations[location].origin.span
        if any(map(span.contains, reached)):
            span = program.span(location)
        if spans and not source.lines.text[spans[-1].end : span.start].strip().strip(";"):
            span = Span(spans[-1].start, max(spans.pop().end, span.end))
        spans.append(span)
    return spans
