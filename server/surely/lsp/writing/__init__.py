"""Help with writing: the features that need a file's text and no verification."""

from pygls.lsp.server import LanguageServer

from surely.lsp.writing import (
    completion,
    folding,
    formatting,
    navigation,
    outline,
    rename,
    signatures,
)


def register(server: LanguageServer) -> None:
    for feature in (completion, folding, formatting, navigation, outline, rename, signatures):
        feature.register(server)
