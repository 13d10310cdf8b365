"""Definition, references and highlights of variables, constants and labels."""

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from surely.lsp.writing.document import caret_of
from surely.syntax.names import Namespace, Occurrence


def definition_among(namesakes: list[Occurrence]) -> Occurrence | None:
    """An undeclared variable is defined by its first use."""
    declared = [each for each in namesakes if each.declares]
    used = [each for each in namesakes if each.namespace is Namespace.VALUE]
    return next(iter(declared or used), None)


def register(server: LanguageServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        document, offset = caret_of(server, params)
        if found := definition_among(document.namesakes_at(offset)):
            where = document.positions.range(found.name.span)
            return types.Location(params.text_document.uri, where)
        return None

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    def references(params: types.ReferenceParams) -> list[types.Location]:
        document, offset = caret_of(server, params)
        return [
            types.Location(params.text_document.uri, document.positions.range(each.name.span))
            for each in document.namesakes_at(offset)
            if params.context.include_declaration or not each.declares
        ]

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    def highlights(params: types.DocumentHighlightParams) -> list[types.DocumentHighlight]:
        document, offset = caret_of(server, params)
        kinds = types.DocumentHighlightKind
        return [
            types.DocumentHighlight(
                document.positions.range(each.name.span),
                kinds.Write if each.declares or each.assigns else kinds.Read,
            )
            for each in document.namesakes_at(offset)
        ]
