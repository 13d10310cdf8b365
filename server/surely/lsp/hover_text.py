"""What a hover says: for each property a plain sentence first, and then the formulas."""

from collections.abc import Iterator
from dataclasses import dataclass

from surely import wording
from surely.lsp.document import Document
from surely.lsp.markup import Plain
from surely.report.data import ComponentView, Counterexample, Place, Result, RunStep, Verdict
from surely.syntax.diagnostics import Span

MAX_EXPLAINED = 4
"""Further properties get their verdict alone."""
MAX_LISTED = 20
MAX_CASES = 4


@dataclass(frozen=True)
class HoverText:
    document: Document
    style: Plain

    def render(self, clauses: list[Result], statement: Span | None) -> str:
        """About the properties whose clause is under the pointer, then about the statement."""
        sections = [self._summary(result) for result in clauses]
        if statement:
            others = [result for result in self.document.results if result not in clauses]
            others.sort(key=lambda each: (each.verdict is Verdict.VERIFIED, each.kind != "spec"))
            sections += [self._at(statement, result) for result in others[:MAX_EXPLAINED]]
            if rest := others[MAX_EXPLAINED:]:
                sections.append(self._verdicts(rest))
        if self.document.current is None:
            sections.insert(0, self._stale_notice())
        return self.style.rule.join("\n\n".join(filter(None, each)) for each in sections)

    def _stale_notice(self) -> Iterator[str]:
        advice = "Verifying again…" if self.document.running else "Verify again to update it."
        yield f"{self.style.strong('Stale:')} this is from an earlier run. {advice}"

    def _verdict(self, result: Result) -> str:
        name = self.style.code(result.name)
        if not result.settled:
            state = "is being verified…" if self.document.running else "was not decided."
            return self.style.strong(f"{name} {state}")
        if result.verdict is Verdict.TIMEOUT:
            state = "timed out"
        else:
            state = f"{'is' if self.document.current else 'was'} {result.verdict}"
        symbol = f"{wording.SYMBOLS[result.verdict]} " if self.document.current else ""
        return self.style.strong(f"{symbol}{name} {state}.")

    def _verdicts(self, results: list[Result]) -> Iterator[str]:
        yield "\n".join(f"- {self._verdict(result)}" for result in results[:MAX_LISTED])
        if more := len(results[MAX_LISTED:]):
            yield f"And {wording.counted(more, 'more property', 'more properties')}."

    def _opening(self, result: Result, sentence: str) -> str:
        explanation = self.style.sentence(sentence) if result.settled else ""
        return f"{self._verdict(result)} {explanation}".rstrip()

    def _summary(self, result: Result) -> Iterator[str]:
        yield self._opening(result, result.summary)
        yield self.style.code(result.formula)
        if run := result.counterexample:
            yield "\n".join(
                f"{number}. Line {self._line(step.span)}: {self._step(step)}"
                for number, step in enumerate(run.steps, 1)
            )
            yield self.style.sentence(run.ending)
        if result.settled:
            checked = wording.checked(result.evidence) if result.evidence else ""
            yield f"Took {wording.duration(result.seconds)}{'; ' if checked else ''}{checked}."

    def _line(self, span: Span) -> int:
        return self.document.range(span).start.line + 1

    def _step(self, step: RunStep) -> str:
        values = f" → {self.style.code(wording.values(step))}" if step.values else ""
        return self.style.sentence(step.event) + values

    def _at(self, statement: Span, result: Result) -> Iterator[str]:
        if result.counterexample is None:
            return self._certificate_at(statement, result)
        if _overlap(statement, result.span):
            return self._summary(result)  # Termination has no clause of its own to hover on.
        return self._run_at(statement, result, result.counterexample)

    def _run_at(self, statement: Span, result: Result, run: Counterexample) -> Iterator[str]:
        yield self._opening(result, f"Hover on line {self._line(result.span)} for the whole run.")
        yield "\n".join(
            f"- Step {number}: {self._step(step)}"
            for number, step in enumerate(run.steps, 1)
            if _overlap(statement, step.span)
        )

    def _certificate_at(self, statement: Span, result: Result) -> Iterator[str]:
        places = _places_at(statement, result)
        yield self._opening(result, places[0].reason if places else result.summary)
        several_goals = len({place.goal for place in places}) > 1
        said = {place.reason for place in places[:1]}
        for place in places[:MAX_CASES]:
            reason = "" if place.reason in said else self.style.sentence(place.reason)
            said.add(place.reason)
            yield f"{self._situation(place, statement, several_goals)} {reason}".strip()
            yield "\n".join(self._formulas(place))
        if more := len(places[MAX_CASES:]):
            yield f"And {wording.counted(more, 'more case')} in the whole certificate."

    def _situation(self, place: Place, statement: Span, name_goal: bool) -> str:
        """A step runs several statements, and its formulas are about the state before the first."""
        parts = [wording.situation(place, name_goal)]
        if not _overlap(place.span, statement):
            parts.insert(0, f"on line {self._line(place.span)}, where this step starts")
        situation = self.style.sentence(", ".join(filter(None, parts)))
        return situation and f"{situation[0].upper()}{situation[1:]}:"

    def _formulas(self, place: Place) -> Iterator[str]:
        invariant = " and ".join(map(self.style.code, place.invariant))
        yield f"- Invariant: {invariant or 'none needed'}"
        blocks = [block for block in place.blocks if block.components]
        for block in blocks:
            if titled := len(place.blocks) > 1:
                yield f"- {self.style.sentence(block.title)}"
            for component in block.components:
                yield f"{'  ' if titled else ''}- {self._component(component)}"

    def _component(self, component: ComponentView) -> str:
        ranks = f", {self.style.strong('ranks here')}" if component.ranks_here else ""
        return (
            f"Component {component.number} ({component.kind}{ranks}): "
            f"{self.style.code(component.function)} {self.style.sentence(component.role)}"
        )


def _overlap(one: Span, other: Span) -> bool:
    return one.start < other.end and other.start < one.end


def _places_at(statement: Span, result: Result) -> list[Place]:
    """The places that answer for a statement: innermost first, and then those that rank."""
    found = []
    for place in result.graph.places if result.graph else ():
        sizes = [
            span.end - span.start
            for span in (place.span, *place.covers)
            if _overlap(span, statement)
        ]
        if sizes:
            ranks = any(each.ranks_here for block in place.blocks for each in block.components)
            found.append(((min(sizes), not ranks, place.id), place))
    return [place for _, place in sorted(found, key=lambda pair: pair[0])]
