"""Diagnostics as a compiler prints them, with the line of source that each is about."""

from collections.abc import Iterable, Iterator

from rich.cells import cell_len
from rich.text import Text

from surely.cli.sources import Source
from surely.cli.terminal import Hanging, Line, printable, prose
from surely.syntax.diagnostics import Diagnostic, Severity, Span

MAX_EXCERPT = 100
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
        yield Text.assemble(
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
    """The first line of a span, underlined. A long line is cut down to the part around it."""
    number, column = source.lines.position(span.start)
    content = source.lines.content(number)
    if span == WHOLE_FILE or not content.strip():
        return
    start, end = column - 1, column - 1 + span.end - span.start
    before, marked, after = (
        printable(part.replace("\t", "    "))
        for part in (content[:start], content[start:end], content[end:])
    )
    if len(content) > MAX_EXCERPT and len(before) > MAX_EXCERPT // 2:
        before = "…" + before[-MAX_EXCERPT // 3 :]
    rest, room = marked + after, max(MAX_EXCERPT - len(before), MAX_EXCERPT // 2)
    if len(rest) > room:
        rest, marked = rest[:room] + "…", marked[:room]
    gutter = f"{number:>4} | "
    yield Text.assemble((gutter, "blue"), before + rest)
    underline = " " * cell_len(before) + "^" * max(1, cell_len(marked))
    yield Text.assemble(("| ".rjust(len(gutter)), "blue"), (underline, style))
