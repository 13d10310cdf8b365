"""Reports as JSON lines. Lines and columns start at 1, and columns count code points."""

import json
from dataclasses import asdict
from typing import Any

from surely.cli.sources import Source
from surely.report.data import Counterexample, Report, Result
from surely.syntax.diagnostics import Diagnostic, Span

Json = dict[str, Any]


def print_line(value: Json) -> None:
    print(json.dumps(value), flush=True)


def report_json(source: Source, report: Report) -> Json:
    """Its diagnostics are the ones that an editor shows: the file's, then each property's."""
    about_properties = [
        diagnostic | {"property": result.name}
        for result in report.results
        for diagnostic in diagnostics_json(source, result.diagnostics)
    ]
    return {
        "file": source.path,
        "seconds": round(report.seconds, 4),
        "results": [_result(source, result) for result in report.results],
        "diagnostics": diagnostics_json(source, report.diagnostics) + about_properties,
    }


def diagnostics_json(source: Source, diagnostics: tuple[Diagnostic, ...]) -> list[Json]:
    return [
        {
            "severity": each.severity,
            "code": each.code,
            **_place(source, each.span),
            "message": each.message,
            "notes": [_place(source, note.span) | {"message": note.message} for note in each.notes],
        }
        for each in diagnostics
    ]


def _place(source: Source, span: Span) -> Json:
    line, column = source.lines.position(span.start)
    return {"line": line, "column": column}


def _result(source: Source, result: Result) -> Json:
    run = result.counterexample
    return {
        "name": result.name,
        "verdict": result.verdict,
        "kind": result.kind,
        **_place(source, result.span),
        "formula": result.formula,
        "seconds": round(result.seconds, 4),
        "summary": result.summary,
        "evidence": result.evidence and asdict(result.evidence),
        "counterexample": run and _counterexample(source, run),
    }


def _counterexample(source: Source, run: Counterexample) -> Json:
    steps = [
        _place(source, step.span) | {"event": step.event, "values": dict(step.values)}
        for step in run.steps
    ]
    return {"kind": run.kind, "steps": steps, "ending": run.ending}
