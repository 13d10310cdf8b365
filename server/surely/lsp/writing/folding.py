"""Folds loops, branches, arms and runs of comment lines."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from surely.lsp.writing.document import Document, document_of
from surely.syntax import tree
from surely.syntax.blocks import CLAUSES, ENDERS, blocks_of
from surely.syntax.walk import walk


def code_folds(document: Document) -> Iterator[tuple[int, int]]:
    """First and last lines. The word that ends a part stays in view."""
    line_of, tokens = document.positions.lines.line_of, document.reading.tokens
    if document.reading.dialect == "t2":
        arms = (node for node in walk(document.draft.body) if isinstance(node, tree.Arm))
        yield from ((line_of(arm.span.start), line_of(arm.span.end)) for arm in arms)
        return
    for first, *rest in blocks_of(tokens):
        parts = [first, *(index for index in rest if tokens[index].kind in CLAUSES | ENDERS)]
        pairs = list(pairwise(parts))
        if tokens[first].kind == "choose":
            pairs[0] = (first, parts[-1])
        for start, stop in pairs:
            yield line_of(tokens[start].start), line_of(tokens[stop - 1].end)


def comment_folds(document: Document) -> Iterator[tuple[int, int]]:
    lines = document.positions.lines
    alone = (each for each in document.comments if lines.indentation(each.start) is not None)
    numbers = [lines.line_of(comment.start) for comment in alone]
    for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        consecutive = [number for _, number in run]
        yield consecutive[0], consecutive[-1]


def register(server: LanguageServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    def folding(params: types.FoldingRangeParams) -> list[types.FoldingRange]:
        document = document_of(server, params.text_document.uri)
        kinds = {None: code_folds, types.FoldingRangeKind.Comment: comment_folds}
        ranges = [
            types.FoldingRange(first - 1, last - 1, kind=kind)
            for kind, folds in kinds.items()
            for first, last in folds(document)
            if first < last
        ]
        return sorted(ranges, key=lambda each: (each.start_line, -each.end_line))
