"""Diagnostics as a compiler prints them, with the line of source that each is about."""

from collections.abc import Iterable, Iterator

from rich.text import Text

from surely.cli.layout import Hanging, Line, Underlined, headline
from surely.cli.sources import Source
from surely.cli.terminal import printable, prose
from surely.syntax.diagnostics import Diagnostic, Severity, Span

WHOLE_FILE = Span(0, 0)
_STYLES = {
    Severity.ERROR: "bold red",
    Severity.WARNING: "bold yellow",
    Severity.INFORMATION: "bold blue",
    Severity.HINT: "bold blue",
}


def location(source: Source, span: Span) -> Text:
    """In the form that terminals and editors turn into a link."""
    line, column = source.lines.position(span.start)
    return Text(f"{source.path}:{line}:{column}: " if source.text else f"{source.path}: ", "bold")


def diagnostics_lines(source: Source, diagnostics: Iterable[Diagnostic]) -> Iterator[Line]:
    for diagnostic in diagnostics:
        style = _STYLES[diagnostic.severity]
        yield headline(
            location(source, diagnostic.span),
            (f"{diagnostic.severity}: ", style),
            prose(diagnostic.message),
            (f" [{diagnostic.code}]", "dim"),
        )
        yield from excerpt(source, diagnostic.span, style)
        for note in diagnostic.notes:
            lead = Text(f"  note, line {source.lines.line_of(note.span.start)}: ", "blue")
            yield Hanging(lead, prose(note.message))
        for fix in diagnostic.fixes:
            yield Hanging(Text("  help: ", "green"), prose(fix.title))
        yield Text()


def excerpt(source: Source, span: Span, style: str) -> Iterator[Line]:
    """The first line of a span, underlined."""
    number, column = source.lines.position(span.start)
    content = source.lines.content(number)
    if span == WHOLE_FILE or not content.strip():
        return
    start, end = column - 1, column - 1 + span.end - span.start
    before, marked, after = (
        printable(part.replace("\t", "    "))
        for part in (content[:start], content[start:end], content[end:])
    )
    yield Underlined(number, before, marked, after, style)
