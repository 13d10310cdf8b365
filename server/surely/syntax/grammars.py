"""The Lark grammars, and their LALR tables as a recogniser that can try things out."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib.resources import files
from typing import Any, Literal, TypeAlias

import lark
from lark.parsers.lalr_analysis import Shift

from surely.syntax.tokens import END, Token

Dialect = Literal["prob", "t2"]

Stack: TypeAlias = tuple[int, "Stack | None"]
"""The parser's states, innermost first. It is immutable, so keeping an old one costs nothing."""


class Grammar:
    def __init__(self, dialect: Dialect) -> None:
        folder = files("surely.grammar")
        source = "".join(
            (folder / f"{name}.lark").read_text("utf-8") for name in (dialect, "terms")
        )
        self.dialect = dialect
        self._lark = lark.Lark(source, parser="lalr", lexer="basic", keep_all_tokens=True)
        self._terminals = {each.pattern.value: each.name for each in self._lark.terminals}
        self.keywords = frozenset(filter(str.isalpha, self._terminals))

        table = self._lark.parse_interactive().parser_state.parse_conf
        kinds = {name: kind for kind, name in self._terminals.items()}
        self.start: Stack = (table.start_state, None)
        self._accepting = table.end_state
        # An action is the state to shift to, or the size and the name of the rule to reduce by.
        self._actions: dict[int, dict[str, Any]] = {
            state: {
                kinds.get(symbol, symbol) if symbol.isupper() else f"<{symbol}>": (
                    target
                    if action is Shift
                    else (len(target.expansion), f"<{target.origin.name}>")
                )
                for symbol, (action, target) in row.items()
            }
            for state, row in table.states.items()
        }

    def advance(self, stack: Stack, kind: str) -> Stack | None:
        """The stack after a token of this kind, or None if it cannot come next."""
        actions = self._actions
        top: Any = stack
        while (action := actions[top[0]].get(kind)) is not None:
            if isinstance(action, int):
                return (action, top)
            size, rule = action
            for _ in range(size):
                top = top[1]
            top = (actions[top[0]][rule], top)
            if kind == END and top[0] == self._accepting:
                return stack
        return None

    def accepts(self, stack: Stack, kind: str) -> bool:
        return self.advance(stack, kind) is not None

    def build(self, tokens: Iterable[Token], builder: Callable[[str, list[Any]], Any]) -> Any:
        """Parse tokens that are known to be grammatical, and call `builder` on each rule."""
        parser = self._lark.parse_interactive()
        for token in tokens:
            parser.feed_token(lark.Token(self._terminals.get(token.kind, token.kind), token))
        root = parser.feed_token(lark.Token(END, ""))
        built: dict[int, Any] = {}
        for rule in root.iter_subtrees():
            parts = [
                child.value if isinstance(child, lark.Token) else built.pop(id(child))
                for child in rule.children
            ]
            built[id(rule)] = builder(rule.data, parts)
        return built[id(root)]


@cache
def grammar_of(dialect: Dialect) -> Grammar:
    return Grammar(dialect)
