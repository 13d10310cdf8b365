"""The way in: text to a checked program."""

from dataclasses import dataclass

from surely.syntax import limits
from surely.syntax.checks import check, check_depth
from surely.syntax.diagnostics import Diagnostic, Severity, error
from surely.syntax.grammars import Dialect, grammar_of
from surely.syntax.statements import ProgramBuilder
from surely.syntax.tokens import COMMENT, END, Token, scan
from surely.syntax.tree import Program
from surely.syntax.words import kind_of


@dataclass(frozen=True)
class Parsed:
    program: Program | None
    diagnostics: tuple[Diagnostic, ...]


def parse(text: str, dialect: Dialect | None = None) -> Parsed:
    if len(text) > limits.MAX_CHARACTERS:
        return Parsed(None, (limits.too_long(),))
    grammar = grammar_of("prob")
    raw = [each for each in scan(text) if each.kind != COMMENT]
    raw += [Token(END, "", len(text), len(text))] * 2
    stack, in_spec, tokens = grammar.start, False, []
    for token, following in zip(raw, raw[1:], strict=False):
        kind = kind_of(grammar, stack, token, following, in_spec)
        after = grammar.advance(stack, kind)
        if after is None:
            return Parsed(None, (error("syntax", token.span, f"unexpected `{token.text}`"),))
        stack, in_spec = after, kind == "spec" or (in_spec and kind != ";")
        tokens.append(token._replace(kind=kind))
    builder = ProgramBuilder()
    draft = grammar.build(tokens[:-1], builder)
    if too_deep := check_depth(draft):
        return Parsed(None, (too_deep,))
    program, found = check(draft, text)
    found = builder.diagnostics + found
    failed = any(each.severity is Severity.ERROR for each in found)
    return Parsed(None if failed else program, tuple(found))
