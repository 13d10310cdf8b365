"""The warnings of a proof that is stuck."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from surely.model.program import START
from surely.model.properties import Property
from surely.model.steps import Branch, Key, Sink, Transition
from surely.proof.arenas import Arena
from surely.report.findings import Stuck
from surely.report.outline import Outline
from surely.report.phrasing import Source, lines_phrase
from surely.search.diagnosis import MAX_EXPLAINED, Defeat
from surely.syntax import tree
from surely.syntax.diagnostics import Diagnostic, Edit, Fix, Note, Severity, Span
from surely.syntax.lines import Lines, line_break_of

_MAX_NOTES = 6
_CONDITIONS = {
    "Rank": "Rank (it must fall on average)",
    "NonNeg": "NonNeg (it must not be negative where it ranks)",
    "UnAffect": "UnAffect (it must not rise on average)",
    "StabNeg": "StabNeg (once negative, it must stay so)",
    "Moment": "Rank (its average depends on more than the mean of a draw)",
    "LandsNonNeg": "NonNeg after a step with an unbounded draw or a variable probability",
}


def adding_requirement(condition: str, lines: Lines, source: tree.Program) -> Fix:
    start = source.body[0].span.start if source.body else len(lines.text)
    text = f"require {condition};{line_break_of(lines.text)}"
    return Fix(f"Add `require {condition};`", (Edit(Span(start, start), text),))


@dataclass(frozen=True)
class StuckReport:
    claim: Property
    finding: Stuck
    outline: Outline
    source: Source

    def diagnostics(self) -> Iterator[Diagnostic]:
        unsafe = {branch.stop: (t, branch) for t, branch in reversed(self.outline.unsafe)}
        for stop in sorted(unsafe)[:MAX_EXPLAINED]:
            yield self._unsafe(*unsafe[stop])
        stuck = {self.outline.head(arena): arena for arena in reversed(self.outline.stuck)}
        for head in sorted(stuck):
            yield self._unranked(stuck[head], head)
        if not unsafe and not stuck:
            yield self._warning("unproved", self.claim.span, self.summary(), [])

    def summary(self) -> str:
        source, outline = self.source, self.outline
        sentence = "No proof was found, and no counterexample."
        if outline.stuck:
            lines = [source.line(outline.head(arena)) for arena in outline.stuck]
            sentence += f" The proof is stuck at {lines_phrase(lines)}."
        elif outline.unsafe:
            lines = [source.line(branch.stop) for _, branch in outline.unsafe]
            sentence += f" A violation at {lines_phrase(lines)} is not ruled out."
        for rejection in self.finding.rejections[:1]:
            sentence += f" The checker turned down a candidate: {rejection[:200]}."
        return sentence

    def _unsafe(self, transition: Transition, branch: Branch) -> Diagnostic:
        source, name = self.source, self.claim.name
        if branch.target is Sink.FAULT:
            opening = f"`{name}` is not proved: this probability is not known to lie in [0, 1]."
        elif branch.stop == source.program.end:
            opening = f"`{name}` is not proved: the program might end in a state that breaks it."
        else:
            opening = f"`{name}` is not proved: a state that breaks it here is not ruled out."
        defeat = self._defeat([transition.key], "Unreachable")
        if state := self._state(defeat):
            line = source.line(transition.source.location)
            opening += f" That would follow from {state} on line {line}, which may be unreachable."
        if self.claim.location is not None and branch.target is Sink.VIOLATED:
            return self._warning("unproved", self.claim.span, opening, [])
        where = transition.source.location if branch.stop == source.program.end else branch.stop
        return self._warning("unproved", source.program.span(where), opening, [])

    def _unranked(self, arena: Arena, head: int) -> Diagnostic:
        source = self.source
        sentences = [
            f"`{self.claim.name}` is not proved: no ranking function was found for this loop."
        ]
        node = next((n for n in arena.nodes if n.location == head), next(iter(arena.nodes)))
        if earlier := self.outline.parts_at(node):
            functions = ", then ".join(f"`{source.formula(p.function(node))}`" for p in earlier)
            sentences.append(f"Some of its steps are ranked, by {functions}.")
        defeat = self._defeat(arena.transitions, *_CONDITIONS)
        if defeat and defeat.candidate:
            state = self._state(defeat)
            where = f" at {state}, a state that may be unreachable" if state else ""
            candidate = source.formula(defeat.candidate)
            sentences.append(
                f"The best candidate, `{candidate}`, fails {_CONDITIONS[defeat.rule]}{where}."
            )
        elif defeat:
            sentences.append(f"Nothing that it tests meets {_CONDITIONS['Rank']}.")
        if defeat and defeat.helpful and not self.finding.requirement:
            fact = source.formula(defeat.helpful)
            sentences.append(
                f"It would be ranked if `{fact}` always held here, which is not proved."
            )
        notes = list(dict.fromkeys(map(self._unranked_step, arena.transitions.values())))
        span = source.program.span(head)
        return self._warning("stuck", span, " ".join(sentences), notes[:_MAX_NOTES])

    def _unranked_step(self, transition: Transition) -> Note:
        program = self.source.program
        run = [each for each in self.outline.statements(transition) if each != START]
        writes = [each for each in run if isinstance(program.locations[each].origin, tree.Assign)]
        guard = transition.guard
        when = f" when `{self.source.formula(guard)}`" if guard.constraints else ""
        location = (writes or run or [transition.source.location])[-1]
        return Note(program.span(location), f"this step is not ranked{when}")

    def _warning(self, code: str, span: Span, message: str, notes: list[Note]) -> Diagnostic:
        claim, fixes = self.claim, []
        if condition := self.finding.requirement:
            message += f" It is verified with `require {condition};`."
            fixes.append(adding_requirement(condition, self.source.lines, self.source.tree))
        if claim.kind != "default" and claim.span != span:
            notes = [Note(claim.span, f"`{claim.name}` is stated here"), *notes]
        return Diagnostic(Severity.WARNING, code, span, message, tuple(notes), tuple(fixes))

    def _defeat(self, keys: Container[Key], *rules: str) -> Defeat | None:
        return next((d for d in self.finding.defeats if d.key in keys and d.rule in rules), None)

    def _state(self, defeat: Defeat | None) -> str:
        values = self.source.values(defeat.state) if defeat and defeat.state else ()
        return f"`{', '.join(f'{name} = {value}' for name, value in values)}`" if values else ""
