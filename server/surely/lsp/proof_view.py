"""The request for everything that a proof view shows."""

from dataclasses import asdict
from typing import Any

from surely.lsp.document import Document
from surely.lsp.requests import document_of
from surely.lsp.session import Session
from surely.lsp.status import Json, heading, property_status
from surely.report.data import ComponentView, Counterexample, Graph, Place, Result
from surely.syntax.diagnostics import Diagnostic


def register(session: Session) -> None:
    @session.server.feature("surely/proof")
    def proof(params: Any) -> Json:
        document = document_of(session, params)
        properties = [_property(document, result) for result in document.results]
        return heading(document) | {"properties": properties}


def _property(document: Document, result: Result) -> Json:
    graph, run, evidence = result.graph, result.counterexample, result.evidence
    return property_status(document, result) | {
        "formula": result.formula,
        "summary": result.summary if result.settled else "",
        "graph": graph and _graph(document, graph),
        "counterexample": run and _counterexample(document, run),
        "evidence": evidence
        and {"byIdentity": evidence.by_identity, "bySolver": evidence.by_solver},
        "diagnostics": [_problem(document, each) for each in document.problems(result)],
    }


def _graph(document: Document, graph: Graph) -> Json:
    return {
        "places": [_place(document, place) for place in graph.places],
        "arrows": [asdict(arrow) for arrow in graph.arrows],
    }


def _place(document: Document, place: Place) -> Json:
    assert document.findings
    source = document.findings.text[place.span.start : place.span.end]
    return {
        "id": place.id,
        "range": document.range(place.span),
        "source": "".join(source.splitlines()[:1]),
        "isLoop": place.is_loop,
        "goal": place.goal,
        "state": place.state,
        "case": place.case,
        "invariant": place.invariant,
        "reason": place.reason,
        "blocks": [
            {"title": block.title, "components": list(map(_component, block.components))}
            for block in place.blocks
        ],
    }


def _component(component: ComponentView) -> Json:
    return {
        "number": component.number,
        "function": component.function,
        "kind": component.kind,
        "ranksHere": component.ranks_here,
        "role": component.role,
    }


def _counterexample(document: Document, run: Counterexample) -> Json:
    steps = [
        {
            "range": document.range(step.span),
            "event": step.event,
            "values": [{"name": name, "value": value} for name, value in step.values],
        }
        for step in run.steps
    ]
    return {"kind": run.kind, "steps": steps, "ending": run.ending}


def _problem(document: Document, diagnostic: Diagnostic) -> Json:
    notes = [
        {"range": document.range(note.span), "message": note.message} for note in diagnostic.notes
    ]
    return {"range": document.range(diagnostic.span), "message": diagnostic.message, "notes": notes}
