"""Text to a draft: the tree as written, which a file has even while it is broken."""

from collections.abc import Sequence
from dataclasses import dataclass

from surely.syntax import limits, t2
from surely.syntax.diagnostics import Diagnostic
from surely.syntax.grammars import Dialect, grammar_of
from surely.syntax.lines import Lines
from surely.syntax.recovery import recover
from surely.syntax.statements import ProgramBuilder
from surely.syntax.tokens import Token, significant
from surely.syntax.tree import Draft, Node
from surely.syntax.walk import children


@dataclass(frozen=True)
class Reading:
    dialect: Dialect
    diagnostics: tuple[Diagnostic, ...]
    """Errors of form. Names and types are not checked yet."""
    draft: Draft | None = None
    """None if the text is past a limit or beyond repair."""
    tokens: tuple[Token, ...] = ()
    """What the draft was built from. A token that was made up has no width."""
    drops_text: bool = False
    """Some of the text is not in the draft, and may hold declarations, labels or uses."""


def read(text: str, dialect: Dialect | None = None) -> Reading:
    if len(text) > limits.MAX_CHARACTERS:
        return Reading(dialect or "prob", (limits.too_long(),))
    source = significant(text)
    dialect = dialect or ("t2" if t2.looks_like_t2(source) else "prob")
    if len(source) - 1 > limits.MAX_TOKENS:
        return Reading(dialect, (limits.too_many_tokens(source[-2].span),))
    if dialect == "t2" and (refusal := t2.refuse_plain_t2(source)):
        return Reading(dialect, (refusal,))

    grammar = grammar_of(dialect)
    recovered = recover(grammar, source, Lines(text))
    if recovered.tokens is None:
        return Reading(dialect, tuple(recovered.diagnostics))
    builder = ProgramBuilder() if dialect == "prob" else t2.TransitionSystemBuilder()
    draft = grammar.build(recovered.tokens, builder)
    if too_deep := _check_depth(draft):
        return Reading(dialect, (*recovered.diagnostics, too_deep))
    diagnostics = recovered.diagnostics + apart_from(
        recovered.diagnostics, builder.diagnostics, text
    )
    return Reading(
        dialect, tuple(diagnostics), draft, tuple(recovered.tokens), recovered.drops_text
    )


def apart_from(
    causes: Sequence[Diagnostic], later: list[Diagnostic], text: str
) -> list[Diagnostic]:
    """The later findings that share no line with an earlier one, which they might only echo."""
    if not causes:
        return later
    lines = Lines(text)
    damaged = {lines.line_of(cause.span.start) for cause in causes}
    return [
        each
        for each in later
        if damaged.isdisjoint(map(lines.line_of, (each.span.start, each.span.end)))
    ]


def _check_depth(draft: Draft) -> Diagnostic | None:
    level: list[Node] = [*draft.header, *draft.body]
    for _ in range(limits.MAX_DEPTH):
        if not (level := [child for node in level for child in children(node)]):
            return None
    return limits.too_deep(level[0].span)
