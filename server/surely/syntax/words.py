"""Whether a word is a keyword, a temporal operator or a name, which depends on where it stands."""

from surely.syntax.grammars import Grammar, Stack
from surely.syntax.tokens import BINARY_TEMPORAL, NAME, NUMBER, UNARY_TEMPORAL, Token

RESERVED = frozenset(
    {"if", "then", "else", "fi", "while", "do", "od", "skip", "var"}
    | {"and", "or", "not", "true", "false"}
)
"""The other keywords are also good names, since the files of other provers use them so."""

DECLARATIONS = ("var", "int", "real", "const", "require", "spec")

TEMPORAL = {
    **dict.fromkeys(["G", "F", "X", "GF", "FG"], UNARY_TEMPORAL),
    **dict.fromkeys(["U", "R", "W"], BINARY_TEMPORAL),
}

_OPERAND_STARTS = frozenset({NAME, NUMBER, UNARY_TEMPORAL, "(", "[", "-", "+", "not"})


def kind_of(grammar: Grammar, stack: Stack, token: Token, following: Token, in_spec: bool) -> str:
    word = token.text
    if token.kind != NAME:
        return token.kind
    if word in grammar.keywords:
        if word in RESERVED or not grammar.accepts(stack, NAME):
            return word
        labels = following.kind == ":" and grammar.dialect == "prob" and word != "spec"
        named = labels or following.kind in (":=", ",")
        return word if grammar.accepts(stack, word) and not named else NAME
    if in_spec and word in TEMPORAL:
        has_operand = following.kind in _OPERAND_STARTS and following.text not in ("and", "or")
        if not grammar.accepts(stack, NAME):
            return TEMPORAL[word]
        if has_operand and grammar.accepts(stack, TEMPORAL[word]):
            return TEMPORAL[word]
    return NAME
