"""Shows the parameters of the function or distribution around the caret."""

from collections.abc import Iterator

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from surely.lsp.writing.document import caret_of
from surely.syntax.functions import CALLABLE, FUNCTIONS, Function
from surely.syntax.limits import MAX_CHARACTERS
from surely.syntax.tokens import Token, significant

_INTERVALS = (
    Function("", ("low", "high"), FUNCTIONS["uniform"].meaning),
    Function(
        "",
        ("mean", "low", "high"),
        "Any distribution with this mean, within these bounds. A bound may be `-infty` or `infty`.",
    ),
)
_OUTSIDE_TERMS = frozenset({";", ":=", "then", "do", "else", "fi", "od"})


def call_at(text: str, offset: int) -> tuple[tuple[Function, ...], int] | None:
    """The forms that the innermost open call may take, and which argument the caret is in."""
    tokens = significant(text[: min(offset, MAX_CHARACTERS)])[:-1]
    for index, commas in _open_brackets(tokens):
        before = tokens[index - 1].text if index else ";"
        if tokens[index].kind == "(" and before in CALLABLE:
            return (CALLABLE[before],), commas
        if tokens[index].kind == "[" and before not in (";", "]"):
            return _INTERVALS, commas
    return None


def _open_brackets(tokens: list[Token]) -> Iterator[tuple[int, int]]:
    """Innermost first, each with the number of commas directly inside it."""
    depth = commas = 0
    for index in reversed(range(len(tokens))):
        text = tokens[index].text
        if text in _OUTSIDE_TERMS:
            return
        if text in (")", "]"):
            depth += 1
        elif text in ("(", "[") and depth:
            depth -= 1
        elif text in ("(", "["):
            yield index, commas
            commas = 0
        elif text == "," and not depth:
            commas += 1


def _information(function: Function, argument: int) -> types.SignatureInformation:
    label = function.signature if function.name else f"[{', '.join(function.parameters)}]"
    parameters, end = [], len(function.name)
    for parameter in function.parameters:
        start = label.index(parameter, end)
        end = start + len(parameter)
        parameters.append(types.ParameterInformation((start, end)))
    meaning = types.MarkupContent(types.MarkupKind.Markdown, function.meaning)
    # Left out, this is sent as null, which VS Code takes to mean that none is active.
    active = min(argument, len(parameters) - 1)
    return types.SignatureInformation(label, meaning, parameters, active)


def register(server: LanguageServer) -> None:
    options = types.SignatureHelpOptions(trigger_characters=["(", "[", ","])

    @server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, options)
    def signature_help(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
        document, offset = caret_of(server, params)
        if document.in_comment(offset) or not (call := call_at(document.text, offset)):
            return None
        forms, argument = call
        active = 0 if argument < len(forms[0].parameters) else len(forms) - 1
        signatures = [_information(form, argument) for form in forms]
        return types.SignatureHelp(signatures, active, signatures[active].active_parameter)
