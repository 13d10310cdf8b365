"""Text to tokens. Any text scans: what means nothing, such as `/* */`, is a STRAY token."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from surely.syntax.diagnostics import Span
from surely.syntax.limits import MAX_TOKENS

NAME = "NAME"
NUMBER = "NUMBER"
COMMENT = "COMMENT"
STRAY = "STRAY"
UNARY_TEMPORAL = "UNARY_TEMPORAL"
BINARY_TEMPORAL = "BINARY_TEMPORAL"
END = "$END"


class Token(NamedTuple):
    kind: str
    """One of the kinds above, or the grammar's spelling of a symbol or keyword."""
    text: str
    """The usual spelling, such as `<=` for `≤`."""
    start: int
    end: int

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


# Each of these stands for one plain character, so that offsets survive the translation.
_PLAIN = {
    **dict.fromkeys(map(ord, "\u2212\u2010\u2011\u2012\u2013\u2014"), "-"),
    **dict.fromkeys(map(ord, "\u00d7\u00b7\u22c5\u2217\u2219"), "*"),
    **dict.fromkeys(map(ord, "\u00f7\u2215\u2044"), "/"),
    # Byte-order marks, zero-width spaces, direction marks, and the end-of-file mark of DOS.
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"), " "),
    # The full-width forms of East Asian keyboards.
    **{0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)},
}

_ALIASES = {
    "<=": "≤ ⩽ ≦",
    ">=": "≥ ⩾ ≧",
    "!=": "≠ =\u0338",
    ":=": "← ⟵ ≔",
    "^": "**",
    "and": "&& ∧",
    "or": "|| \u2228",
    "not": "! ¬",
    "->": "→ ⇒ ⟹",
    "<->": "↔ ⇔ ⟺",
}
_SYMBOLS = {
    **{symbol: (symbol, symbol) for symbol in [*"+-*/^()[]{},;:=<>", "=="]},
    **{symbol: (symbol, symbol) for symbol in _ALIASES if not symbol.isalpha()},
    **{alias: (usual, usual) for usual, aliases in _ALIASES.items() for alias in aliases.split()},
    **dict.fromkeys("□◻", (UNARY_TEMPORAL, "G")),
    **dict.fromkeys("◇◊♢⋄", (UNARY_TEMPORAL, "F")),
    **dict.fromkeys("○◯", (UNARY_TEMPORAL, "X")),
    "∞": (NAME, "infty"),
}

_TOKEN = re.compile(
    rf"""(?P<COMMENT> (?:\#|//) [^\r\n]* )
       | (?P<STRAY> /\* [\s\S]*? (?:\*/ | \Z) )
       | (?P<NUMBER> (?:[0-9]+\.?[0-9]* | \.[0-9]+) (?:[eE][+-]?[0-9]+)? )
       | (?P<symbol> {"|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True)))} )
       | (?P<superscript> [⁰¹²³⁴-⁹]+ )
       | (?P<other> [A-Za-z_][A-Za-z_0-9]* | \S )""",
    re.VERBOSE,
)


def significant(text: str) -> list[Token]:
    """The tokens that the parser reads: no comments, at most one past the limit, and END last."""
    tokens = (token for token in scan(text) if token.kind != COMMENT)
    return [*islice(tokens, MAX_TOKENS + 1), Token(END, "", len(text), len(text))]


def scan(text: str) -> Iterator[Token]:
    """The tokens and comments of a text. Every word is a NAME here, keywords too."""
    plain = text if text.isascii() and "\x1a" not in text else text.translate(_PLAIN)
    end = 0
    while match := _TOKEN.search(plain, end):
        start, end = match.span()
        if match.lastgroup == "symbol":
            yield Token(*_SYMBOLS[match[0]], start, end)
        elif match.lastgroup == "superscript":
            yield Token("^", "^", start, start)
            yield Token(NUMBER, _normalise(match[0]), start, end)
        elif match.lastgroup != "other":
            yield Token(str(match.lastgroup), match[0], start, end)
        elif match[0].isidentifier():
            while end < len(plain) and _continues_name(plain[end]):
                end += 1
            yield Token(NAME, _normalise(plain[start:end]), start, end)
        else:
            yield Token(STRAY, text[start:end], start, end)


def _continues_name(character: str) -> bool:
    return f"_{character}".isidentifier() or "₀" <= character <= "₉"


def _normalise(word: str) -> str:
    """As in Python, names that differ only in how their letters are encoded are one name."""
    return unicodedata.normalize("NFKC", word)
