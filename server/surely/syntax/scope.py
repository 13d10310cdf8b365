"""Resolves names: each is declared once, or becomes an input."""

from collections.abc import Iterator
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from surely.syntax import tree
from surely.syntax.diagnostics import Diagnostic, Edit, Fix, Note, Severity, Span, error
from surely.syntax.lines import line_break_of
from surely.syntax.names import Namespace, Occurrence, occurrences
from surely.syntax.spelling import closest, suggesting
from surely.syntax.tokens import COMMENT, scan
from surely.syntax.walk import walk

Value = tree.Variable | tree.Constant

# Looking for a similar name is slow.
_MOST_SUGGESTIONS = 20
_MOST_CANDIDATES = 1_000


class Scope:
    def __init__(self, draft: tree.Draft, text: str) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.values: dict[str, Value] = {}
        """The variables and constants, each after those that its own value reads."""
        self._text = text
        self._declared: dict[Namespace, dict[str, tree.Name]] = {each: {} for each in Namespace}

        found = list(occurrences(draft))
        for occurrence in found:
            if occurrence.declares:
                self._declare(occurrence)
        for declaration in draft.header:
            if isinstance(declaration, Value) and declaration.name.text:
                self.values.setdefault(declaration.name.text, declaration)
        for occurrence in found:
            self._resolve(occurrence)
        self._order_values()

    def _declare(self, occurrence: Occurrence) -> None:
        name = occurrence.name
        first = self._declared[occurrence.namespace].setdefault(name.text, name)
        if first is not name:
            message = f"there is already a {occurrence.namespace} named `{name.text}`"
            note = Note(first.span, "the first one is here")
            self.diagnostics.append(error("duplicate", name.span, message, notes=(note,)))

    def _resolve(self, occurrence: Occurrence) -> None:
        name = occurrence.name
        if occurrence.namespace is Namespace.LABEL:
            if name.text not in self._declared[Namespace.LABEL]:
                message = f"no statement has the label `{name.text}`"
                self._report_unknown(error("unknown-label", name.span, message), occurrence)
        elif occurrence.namespace is Namespace.VALUE:
            if name.text == "infty":
                message = "infinity can only be a bound of a draw, as in `[0, -infty, infty]`"
                self.diagnostics.append(error("misplaced", name.span, message))
            elif name.text not in self.values:
                self.values[name.text] = tree.Variable(name.span, name, False, None)
                self._report_unknown(self._undeclared_warning(name), occurrence)

    def _report_unknown(self, diagnostic: Diagnostic, occurrence: Occurrence) -> None:
        candidates = self._declared[occurrence.namespace]
        if len(self.diagnostics) < _MOST_SUGGESTIONS and len(candidates) <= _MOST_CANDIDATES:
            diagnostic = suggesting(diagnostic, closest(occurrence.name.text, candidates))
        self.diagnostics.append(diagnostic)

    def _undeclared_warning(self, name: tree.Name) -> Diagnostic:
        message = f"`{name.text}` is not declared, so it is a real with any initial value"
        fixes = tuple(
            Fix(f"Declare `{keyword} {name.text}`", (self._insert(f"{keyword} {name.text};"),))
            for keyword in ("var", "int")
        )
        return Diagnostic(Severity.WARNING, "undeclared", name.span, message, fixes=fixes)

    @cached_property
    def _top(self) -> tuple[int, str]:
        """Where the first token is, and how this file ends its lines."""
        first = next(token for token in scan(self._text) if token.kind != COMMENT)
        return first.start, line_break_of(self._text)

    def _insert(self, declaration: str) -> Edit:
        offset, line_break = self._top
        return Edit(Span(offset, offset), declaration + line_break)

    def _order_values(self) -> None:
        reads = {name: list(self._reads(value)) for name, value in self.values.items()}
        position = {name: index for index, name in enumerate(reads)}
        if all(position[read] < position[name] for name in reads for read in reads[name]):
            return
        try:
            order = list(TopologicalSorter(reads).static_order())
        except CycleError as cycle:
            name = self.values[cycle.args[1][0]].name
            message = f"the value of `{name.text}` depends on itself"
            self.diagnostics.append(error("circular", name.span, message))
        else:
            self.values = {name: self.values[name] for name in order}

    def _reads(self, value: Value) -> Iterator[str]:
        for node in walk(value):
            if isinstance(node, tree.Name) and node is not value.name and node.text in self.values:
                yield node.text
