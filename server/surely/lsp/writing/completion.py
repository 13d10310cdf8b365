"""Offers the names, functions and keywords that the grammar allows at the caret."""

from collections.abc import Iterator

from lsprotocol import types
from lsprotocol.types import CompletionItem
from lsprotocol.types import CompletionItemKind as Kind
from pygls.lsp.server import LanguageServer

from surely.lsp.writing.document import Document, caret_of
from surely.syntax import tree
from surely.syntax.cursor import Cursor
from surely.syntax.functions import AT, FUNCTIONS, PROB, Function
from surely.syntax.grammars import grammar_of
from surely.syntax.limits import MAX_CHARACTERS
from surely.syntax.names import Namespace
from surely.syntax.recovery import skim
from surely.syntax.tokens import END, NAME, NUMBER, Token, significant
from surely.syntax.words import DECLARATIONS, TEMPORAL

_OPERATORS = {
    "G": "always",
    "F": "eventually",
    "X": "in the next state",
    "U": "until",
    "R": "release",
    "W": "weak until",
}


def completions(document: Document, offset: int) -> list[CompletionItem]:
    if len(document.text) > MAX_CHARACTERS or document.in_comment(offset):
        return []
    items = {
        (item.label, item.kind): item
        for cursor in _states_at(document, offset)
        for item in (*_names(document, cursor), *_functions(cursor), *_keywords(cursor))
    }
    for rank, item in enumerate(items.values()):
        item.sort_text = f"{rank:05}"
    return list(items.values())


def _states_at(document: Document, offset: int) -> Iterator[Cursor]:
    """The parser's state before the word being typed, and on a new line that after a `;` too."""
    tokens = significant(document.text)
    touched = next((each for each in tokens if each.start < offset <= each.end), None)
    if touched and touched.kind == NUMBER:
        return
    word = touched if touched and touched.kind == NAME else Token(NAME, "", offset, offset)
    before = [each for each in tokens if each.start < word.start and each.kind != END]
    after = [each for each in tokens if each.start >= word.end or each.kind == END]
    source = [*before, word._replace(text="_"), *after]
    grammar, lines = grammar_of(document.reading.dialect), document.positions.lines
    if cursor := skim(Cursor(grammar, source, 0, grammar.start), len(before), lines):
        yield cursor
        if lines.indentation(word.start) is not None and (separated := cursor.insert(";")):
            yield separated


def _names(document: Document, cursor: Cursor) -> Iterator[CompletionItem]:
    if not cursor.accepts(NAME) or _is_declaring(cursor):
        return
    wanted = Namespace.LABEL if _wants_label(cursor) else Namespace.VALUE
    declared = {
        each.name.text: each
        for each in document.draft.header
        if isinstance(each, tree.Variable | tree.Constant)
    }
    for occurrence in document.occurrences:
        name = occurrence.name
        if occurrence.namespace is not wanted or name.span == cursor.token.span:
            continue
        if wanted is Namespace.LABEL:
            if occurrence.declares:
                yield CompletionItem(name.text, kind=Kind.Reference, detail="label")
        elif not isinstance(declaration := declared.get(name.text), tree.Constant):
            detail = "int" if declaration and declaration.integer else "real"
            yield CompletionItem(name.text, kind=Kind.Variable, detail=detail)
        elif cursor.accepts("true"):
            yield CompletionItem(name.text, kind=Kind.Constant, detail="const")


def _is_declaring(cursor: Cursor) -> bool:
    """Whether a new name is due: in a list of names that a declaration's keyword began."""
    if cursor.accepts("true") or cursor.last is None or cursor.last.kind in (";", "]"):
        return False
    marks = (each.kind for each in reversed(cursor.taken()) if each.kind in (*DECLARATIONS, ";"))
    return next(marks, ";") != ";"


def _wants_label(cursor: Cursor) -> bool:
    recent = [token.text for token in cursor.source[: cursor.position][-2:]]
    is_location = cursor.accepts(NUMBER) and not cursor.accepts("true")
    return recent[-1:] == ["goto"] or recent == [AT.name, "("] or is_location


def _functions(cursor: Cursor) -> Iterator[CompletionItem]:
    if not cursor.accepts("true") or _wants_label(cursor):
        return
    if cursor.last and cursor.last.kind in ("if", "elif", "while"):
        yield _function(PROB)
    if cursor.in_spec and cursor.accepts("not"):
        yield _function(AT)
        yield CompletionItem("terminated", kind=Kind.Keyword, detail="the program has ended")
    for function in FUNCTIONS.values():
        if not (cursor.in_spec and (function.draws or function.name == "ndet")):
            yield _function(function)


def _function(function: Function) -> CompletionItem:
    meaning = types.MarkupContent(types.MarkupKind.Markdown, function.meaning)
    return CompletionItem(
        function.name, kind=Kind.Function, detail=function.signature, documentation=meaning
    )


def _keywords(cursor: Cursor) -> Iterator[CompletionItem]:
    if _wants_label(cursor):
        return
    for keyword in sorted(filter(cursor.accepts, cursor.grammar.keywords)):
        yield CompletionItem(keyword, kind=Kind.Keyword)
    for letter, meaning in _OPERATORS.items():
        if cursor.in_spec and cursor.accepts(TEMPORAL[letter]):
            yield CompletionItem(letter, kind=Kind.Operator, detail=meaning)


def register(server: LanguageServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_COMPLETION)
    def completion(params: types.CompletionParams) -> list[CompletionItem]:
        return completions(*caret_of(server, params))
