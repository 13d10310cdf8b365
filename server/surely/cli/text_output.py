"""Reports as text: each verdict with its certificate, its counterexample or where it is stuck."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from rich.text import Text

from surely import wording
from surely.cli.excerpts import diagnostics_lines, excerpt, location
from surely.cli.layout import Hanging, Line, headline
from surely.cli.sources import Source
from surely.cli.terminal import prose
from surely.report.data import Counterexample, Graph, Place, Report, Result, Verdict
from surely.syntax.diagnostics import Span

MAX_CASES = 6
"""Of one loop. The certificate file has them all."""
VERDICT_STYLES = {
    Verdict.VERIFIED: "bold green",
    Verdict.REFUTED: "bold red",
    Verdict.UNKNOWN: "bold yellow",
    Verdict.TIMEOUT: "bold yellow",
}


def report_lines(source: Source, report: Report) -> Iterator[Line]:
    yield from diagnostics_lines(source, report.diagnostics)
    for result in report.results:
        yield from _result(source, result)


def totals_line(files: int, bad: int, verdicts: Counter[Verdict], seconds: float) -> Line:
    counts = [
        Text(f"{verdicts[verdict]} {verdict}", style)
        for verdict, style in VERDICT_STYLES.items()
        if verdicts[verdict]
    ]
    if bad:
        counts.append(Text(f"{wording.counted(bad, 'file')} with errors", "bold red"))
    opening = f"{wording.counted(files, 'file')} in {wording.duration(seconds)}: "
    return headline(opening, Text(", ").join(counts) or "nothing decided")


def _result(source: Source, result: Result) -> Iterator[Line]:
    style = VERDICT_STYLES[result.verdict]
    yield headline(
        location(source, result.span),
        (f"{result.verdict}: ", style),
        (result.name, "bold"),
        (f" ({wording.duration(result.seconds)})", "dim"),
    )
    yield from excerpt(source, result.span, style)
    if result.summary:
        yield Hanging("  ", prose(result.summary))
    if result.counterexample:
        yield from _run(source, result.counterexample)
    elif result.graph and result.verdict is Verdict.VERIFIED:
        yield from _certificate(source, result.graph)
    if result.evidence and (checked := wording.checked(result.evidence)):
        yield Hanging("  ", Text(f"{checked}.", "dim"))
    yield Text()
    # A run, or the lack of time, has just been told, and its diagnostic would tell it again.
    told = result.counterexample or result.verdict is Verdict.TIMEOUT
    yield from diagnostics_lines(
        source, (each for each in result.diagnostics if not (told and each.span == result.span))
    )


def _certificate(source: Source, graph: Graph) -> Iterator[Line]:
    loops: dict[Span, list[Place]] = defaultdict(list)
    for place in graph.places:
        if place.is_loop and (place.invariant or any(each.components for each in place.blocks)):
            loops[place.span].append(place)
    several_goals = len({place.goal for place in graph.places}) > 1
    for span, places in sorted(loops.items()):
        line = source.lines.line_of(span.start)
        for place in places[:MAX_CASES]:
            situation = wording.situation(place, several_goals)
            yield Hanging("  ", prose(f"Loop on line {line}{situation and ', '}{situation}:"))
            yield from _formulas(place)
        if more := len(places[MAX_CASES:]):
            rest = f"And {wording.counted(more, 'more case')} of that loop."
            yield Hanging("  ", Text(rest, "dim"))


def _formulas(place: Place) -> Iterator[Line]:
    if place.invariant:
        yield Hanging("    invariant    ", Text(" and ".join(place.invariant), "cyan"))
    for block in place.blocks:
        if len(place.blocks) > 1 and block.components:
            yield Hanging("    ", prose(f"{block.title}:"))
        for each in block.components:
            remark = prose(f"  ({each.kind}; {each.role})", "" if each.ranks_here else "dim")
            body = Text.assemble((each.function, "cyan"), remark)
            yield Hanging(f"    component {each.number:<2} ", body)


def _run(source: Source, run: Counterexample) -> Iterator[Line]:
    lines = [f"line {source.lines.line_of(step.span.start)}" for step in run.steps]
    width = max(map(len, lines), default=0)
    for line, step in zip(lines, run.steps, strict=True):
        values = Text(f"  → {wording.values(step)}" if step.values else "", "cyan")
        lead = Text(f"    {line:<{width}}  ", "blue")
        yield Hanging(lead, Text.assemble(prose(step.event), values))
    yield Hanging("  ", prose(run.ending))
