"""A line above each `spec`: its verdict and time, "Show proof" and "Verify again"."""

from collections.abc import Iterator

from lsprotocol import types

from surely.lsp.capabilities import runs_command
from surely.lsp.document import Document
from surely.lsp.session import Session
from surely.report.data import Result, Verdict
from surely.wording import SYMBOLS, duration

VERIFY_AGAIN = "surely.verifyAgain"
SHOW_PROOF = "surely.showProof"
_VIEW_TITLES = {Verdict.VERIFIED: "Show proof", Verdict.REFUTED: "Show counterexample"}


def register(session: Session) -> None:
    @session.server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    def code_lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        document = session.documents.get(params.text_document.uri)
        if document is None:
            return []
        if not document.results:
            return _before_any_result(document)
        has_view = runs_command(session.server, SHOW_PROOF)
        return [
            types.CodeLens(document.range(result.span), command)
            for result in document.results
            if result.kind in ("spec", "default")
            for command in _commands(document, result, has_view)
        ]

    @session.server.command(VERIFY_AGAIN)
    def verify_again(uri: str) -> None:
        if uri in session.documents:
            session.verify_afresh(uri)


def _before_any_result(document: Document) -> list[types.CodeLens]:
    if not (document.parsed and (program := document.parsed.program)):
        return []
    verify = types.Command("Verify", command=VERIFY_AGAIN, arguments=[document.uri])
    command = _label("verifying…") if document.running else verify
    anchors = program.specs or program.body[:1]
    return [types.CodeLens(document.positions.range(each.span), command) for each in anchors]


def _commands(document: Document, result: Result, has_view: bool) -> Iterator[types.Command]:
    subject = f"{result.name}: " if result.kind == "default" else ""
    yield _label(subject + _state(document, result))
    if has_view and (result.graph or result.counterexample):
        title = _VIEW_TITLES.get(result.verdict, "Show where it is stuck")
        yield types.Command(title, command=SHOW_PROOF, arguments=[document.uri, result.name])
    yield types.Command("Verify again", command=VERIFY_AGAIN, arguments=[document.uri])


def _state(document: Document, result: Result) -> str:
    match document.mark(result):
        case "running":
            return "verifying…"
        case "stale":
            return f"stale (was {result.verdict})" if result.settled else "stale"
    joint = "in" if result.verdict in ("verified", "refuted") else "after"
    return f"{SYMBOLS[result.verdict]} {result.verdict} {joint} {duration(result.seconds)}"


def _label(title: str) -> types.Command:
    """A lens that only informs."""
    return types.Command(title, command="")
