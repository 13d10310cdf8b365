"""What people write who are used to another language, and what to tell them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from surely.syntax.cursor import Cursor
from surely.syntax.diagnostics import Diagnostic, Severity, error
from surely.syntax.functions import FUNCTIONS
from surely.syntax.lines import Lines
from surely.syntax.tokens import COMMENT, NAME, Token, scan
from surely.syntax.words import RESERVED, TEMPORAL


def _each(words: str, value: str) -> dict[str, str]:
    return dict.fromkeys(words.split(), value)


OPERATOR_NAMES = {
    **_each("always globally AG", "G"),
    **_each("eventually finally AF", "F"),
    **_each("next AX", "X"),
    "until": "U",
    "implies": "->",
    "iff": "<->",
}
FUNCTION_NAMES = {
    **_each("rand random unif", "uniform"),
    **_each("randint dice discrete_uniform", "uniform_int"),
    **_each("flip coin toss", "bernoulli"),
    **_each("gauss gaussian", "normal"),
    **_each("havoc nondet any", "ndet"),
    **_each("discrete categorical", "choice"),
}
SPELLINGS: dict[str, tuple[str, ...]] = {
    "=": (":=", "=="),
    ":=": ("=", "=="),
    "==": (":=", "="),
    "<-": (":=",),
    "=<": ("<=",),
    "=>": ("->", ">="),
    "<=>": ("<->",),
    "<>": ("!=", "F"),
    "/=": ("!=",),
    "~=": ("!=",),
    "!==": ("!=",),
    "===": ("==",),
    "[]": ("G",),
    "&": ("and",),
    "/\\": ("and",),
    "|": ("or",),
    "\\/": ("or",),
    "~": ("not", ":="),
    ",": (";",),
    ":": ("then", "do"),
    "do": ("then",),
    "->": ("then",),
    "then": ("do",),
    "done": ("od",),
    "endif": ("fi",),
    "endwhile": ("od",),
    "float": ("real",),
    "double": ("real",),
    "let": ("var",),
    "pass": ("skip",),
    "property": ("spec",),
    "ltl": ("spec",),
    **{word: (operator,) for word, operator in OPERATOR_NAMES.items()},
}
"""What a word or symbol may stand for, likeliest first."""

NO_BOOLEANS = "variables hold numbers only: use an `int` that is 0 or 1, and test it with `== 1`"
COMMENTS = "a comment starts with `#` or `//` and ends with its line"

# Past one of these, the blocks of the file cannot be told any more.
_STRUCTURES = {
    **_each("for foreach repeat do", "the only loop is `while ... do ... od`"),
    **_each(
        "def function proc procedure", "there are no functions to define: a file is one program"
    ),
}
_STATEMENTS = {
    **_STRUCTURES,
    **_each("return exit halt", "to stop early, `goto` a label at the end, such as `done: skip`"),
    **_each("print printf", "a program has no output; `surely simulate` plots its variables"),
    **_each("bool boolean", NO_BOOLEANS),
    **_each("nat uint unsigned", "for a natural number, write `int n; require n >= 0;`"),
    **_each("-- (*", COMMENTS),
    "continue": "there is no `continue`: label the `while`, and `goto` that label",
    "observe": "there is no conditioning; `assume` blocks the runs in which a condition fails",
    "ensures": "state what holds at the end as `spec G (terminated -> ...);`",
    "invariant": "an `invariant` stands between the test of a `while` and its `do`",
}
_AFTER_OPERANDS = {
    "mod": "there is no `mod` operator",
    "div": "there is no `div` operator, and `/` divides exactly",
    "?": "there is no `?` operator: use an `if` statement",
    "'": "there are no primed names: to speak of an earlier value, keep it in a variable",
    "[": "there are no arrays, and a random branch is `if prob(p) then ... else ... fi`",
}
_OPERANDS = {
    "*": "`*` can only be the whole test of an `if`, `elif` or `while`; any value is `ndet()`",
    "|": "write `abs(x)` for `|x|`",
    "if": "`if` is a statement and has no value: assign in each of its branches",
}
_NAME_FOLLOWERS = frozenset({":=", "=", "==", "+", ",", ":"})
_DIVISOR = re.compile(r"//\s*[0-9]+[\s;)]*")


@dataclass(frozen=True)
class Habit:
    diagnostic: Diagnostic
    ends_reading: bool = False


def habit_at(stuck: Cursor, lines: Lines) -> Habit | None:
    """The construct of another language that the parser has stopped at or just past, if any."""
    if stuck.grammar.dialect != "prob":
        return None
    before = stuck.back()
    for cursor in filter(None, (before, stuck)):
        if habit := _statement(cursor):
            return habit
    if before and (message := _operator_in_spec(before, stuck.token)):
        return Habit(error("syntax", before.token.span, message))
    if stuck.last and stuck.last.kind == "choose" and stuck.peek(1).kind == ":=":
        message = "each arm of a `choose` is written `when condition then statements`"
        return Habit(error("syntax", stuck.token.span, message), ends_reading=True)
    message = _declaration(stuck) or _quantity_in_spec(stuck) or _within_term(stuck, lines)
    return Habit(error("syntax", stuck.token.span, message)) if message else None


def _statement(cursor: Cursor) -> Habit | None:
    first, second = cursor.token, cursor.peek(1)
    if not cursor.accepts("skip") or second.kind in _NAME_FOLLOWERS:
        return None
    for written, last in ((first.text, first), (first.text + second.text, second)):
        if message := _STATEMENTS.get(written):
            return Habit(error("syntax", first.span.to(last.span), message), written in _STRUCTURES)
    return None


def _operator_in_spec(cursor: Cursor, following: Token) -> str | None:
    word = cursor.token.text
    run_together = re.fullmatch("[GFX]{2,8}", word) and word not in TEMPORAL
    if run_together and cursor.in_spec and following.kind == NAME:
        return f"write `{' '.join(word)}`, with spaces"
    return None


def _quantity_in_spec(stuck: Cursor) -> str | None:
    """`P>=1 [...]` and `F<=10`, as in PRISM."""
    if not stuck.in_spec:
        return None
    match _words_before(stuck, 3):
        case ["P", ">=" | ">" | "==", _] if stuck.token.kind == "[":
            return "a `spec` always claims probability 1: write only the formula in the brackets"
        case ["F" | "G", "<=" | "<", _] if stuck.token.kind == NAME and stuck.peek(1).kind != ":=":
            return "`F` and `G` take no time bound: count the steps in a variable"
    return None


def _words_before(cursor: Cursor, count: int) -> list[str]:
    start = max(cursor.position - count, 0)
    return [token.text for token in cursor.source[start : cursor.position]]


def _declaration(stuck: Cursor) -> str | None:
    if stuck.token.kind == ":" and stuck.peek(1).kind == NAME and stuck.accepts("="):
        return "the type comes first, as in `int n = 0;` or `real x;`"
    if _words_before(stuck, 2) in (["const", "int"], ["const", "real"]):
        return "a `const` has no type: write `const n = 10;`"
    return None


def _within_term(stuck: Cursor, lines: Lines) -> str | None:
    token, last = stuck.token, stuck.last
    if last is None or lines.indentation(token.start) is not None:
        return None
    if stuck.accepts("true"):
        if token.text == "*" and last.kind == "when":
            return "an arm that is always enabled is `when true`"
        is_value = last.kind in (":=", "=") or stuck.peek(1).text in ("then", "do", "and", "or")
        return _OPERANDS.get(token.text) if is_value else None
    if token.text == "[" and (stuck.in_spec or last.text in FUNCTIONS):
        return None
    if last.kind == NAME or stuck.accepts("+"):
        return None if stuck.peek(1).kind == ":=" else _AFTER_OPERANDS.get(token.text)
    return None


def floor_divisions(text: str) -> Iterator[Diagnostic]:
    """`x := x // 2` is grammatical, and assigns `x` to itself."""
    if "//" not in text:
        return
    for operand, comment in pairwise(scan(text)):
        if comment.kind == COMMENT and _DIVISOR.fullmatch(comment.text):
            beside = text[operand.end : comment.start].strip(" \t") == ""
            if beside and operand.kind in (NAME, ")") and operand.text not in RESERVED:
                message = "`//` starts a comment here, and does not divide"
                yield Diagnostic(Severity.WARNING, "comment", comment.span, message)
