"""The formatter. It changes only the space between tokens, so comments and meaning stay."""

from collections.abc import Iterator, Sequence

from surely.syntax import tree
from surely.syntax.blocks import CLAUSES, ENDERS, OPENERS
from surely.syntax.layout import required_breaks
from surely.syntax.lines import Lines, line_break_of
from surely.syntax.reading import read
from surely.syntax.tokens import COMMENT, NAME, NUMBER, Token, scan
from surely.syntax.walk import walk
from surely.syntax.words import DECLARATIONS

_INDENT = "  "
_CONTINUATION = 2
_OPERAND_ENDS = frozenset({NAME, NUMBER, ")", "]", "true", "false"})


def format_source(text: str) -> str | None:
    """None if the text has a syntax error. A `.t2` file is returned as it is."""
    reading = read(text)
    if reading.draft is None or reading.diagnostics:
        return None
    if reading.dialect == "t2":
        return text
    lines = _Formatter(text, reading.tokens, reading.draft).format()
    mark = "\ufeff" if text.startswith("\ufeff") else ""
    line_break = line_break_of(text)
    return mark + "".join(line + line_break for line in lines)


class _Formatter:
    def __init__(self, text: str, tokens: Sequence[Token], draft: tree.Draft) -> None:
        self._text = text
        self._tokens = tokens
        self._source = Lines(text)
        self._comments = [each for each in scan(text) if each.kind == COMMENT][::-1]
        self._starts = {
            node.span.start
            for node in walk((*draft.header, *draft.body))
            if isinstance(node, tree.Statement | tree.Require)
        }
        self._output: list[str] = []
        self._last: Token | None = None

    def format(self) -> list[str]:
        breaks = required_breaks(self._tokens, self._source)
        for index, (token, level) in enumerate(zip(self._tokens, self._levels(), strict=True)):
            while self._comments and self._comments[-1].start < token.start:
                comment = self._comments.pop()
                self._comment(comment, level + self._ends_a_body(comment, token))
            if index in breaks or self._keeps_break(token, level):
                self._begin_line(token, level)
            elif _spaced(self._tokens, index, self._text):
                self._output[-1] += " "
            self._write(token)
        for comment in reversed(self._comments):
            self._comment(comment, 0)
        return self._output

    def _levels(self) -> Iterator[int]:
        """How far each token is indented if it begins a line."""
        bodies = [0]  # The level of the statements in each open block.
        for token in self._tokens:
            kind, level = token.kind, bodies[-1]
            if kind in OPENERS:
                bodies.append(level + (2 if kind == "choose" else 1))
            elif kind in ENDERS:
                bodies.pop()
                level = bodies[-1]
            elif kind in CLAUSES or kind in ("then", "do"):
                level -= 1
            elif not (token.start in self._starts or kind in DECLARATIONS or kind == "invariant"):
                level += _CONTINUATION
            yield level

    def _lines_before(self, token: Token) -> int:
        if self._last is None:
            return 1
        return self._source.line_of(token.start) - self._source.line_of(self._last.start)

    def _keeps_break(self, token: Token, level: int) -> bool:
        if self._last is None or self._last.kind == COMMENT:
            return True
        # `do` may stand under a list of invariants, but not under its own `while`.
        under_while = token.kind == "do" and self._output[-1].startswith(_INDENT * level + "while")
        return self._lines_before(token) > 0 and not (token.kind in (";", "then") or under_while)

    def _ends_a_body(self, comment: Token, following: Token) -> bool:
        if following.kind in CLAUSES:
            own, other = (self._source.indentation(each.start) for each in (comment, following))
            return (own or 0) > (other or 0)
        return following.kind in ENDERS

    def _comment(self, comment: Token, level: int) -> None:
        if self._lines_before(comment):
            self._begin_line(comment, level)
        else:
            self._output[-1] += "  "
        self._write(comment)

    def _begin_line(self, token: Token, level: int) -> None:
        if self._lines_before(token) > 1:
            self._output.append("")
        self._output.append(_INDENT * level)

    def _write(self, token: Token) -> None:
        self._output[-1] += self._text[token.start : token.end].rstrip()
        self._last = token


def _spaced(tokens: Sequence[Token], index: int, text: str) -> bool:
    """Whether a space stands between a token and the one before it."""
    left, right = tokens[index - 1], tokens[index]
    if right.kind in (",", ";", ":", ")", "]") or left.kind in ("(", "["):
        return False
    if right.kind == "(" and left.kind == NAME:
        return False
    if _is_infix(tokens, index, "*/^") or _is_infix(tokens, index - 1, "*/^"):
        return False
    if left.kind in ("+", "-"):
        return _is_infix(tokens, index - 1, "+-")
    return left.kind != "not" or text[left.start].isalpha()


def _is_infix(tokens: Sequence[Token], index: int, operators: str) -> bool:
    return tokens[index].kind in operators and tokens[index - 1].kind in _OPERAND_ENDS
