"""What the server knows about one open document. Every feature reads it from here."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from lsprotocol import types

from surely.lsp.positions import Positions
from surely.lsp.shifting import Shift
from surely.options import Options
from surely.report.data import Loop, Report, Result, Verdict
from surely.syntax.diagnostics import Diagnostic, Span
from surely.syntax.parser import Parsed
from surely.syntax.tree import Program

State = Literal["idle", "running", "done", "stale", "invalid"]
Mark = Verdict | Literal["running", "stale"]


@dataclass(frozen=True)
class Findings:
    """A report, with what it is about."""

    text: str
    program: Program
    options: Options
    report: Report
    complete: bool
    """False for a snapshot of a run that is still going, or was cancelled."""


@dataclass(frozen=True)
class Document:
    """One moment of a document. Each edit, and each step of a run, makes a new one."""

    uri: str
    version: int
    positions: Positions
    options: Options
    parsed: Parsed | None = None
    """None while a large text is still being parsed."""
    running: bool = False
    snapshot: Findings | None = None
    """What the current run has found so far."""
    earlier: Findings | None = None
    """What the last run found."""
    reusable: Findings | None = None
    """The last findings that can spare a later run its search."""

    @property
    def text(self) -> str:
        return self.positions.text

    @property
    def findings(self) -> Findings | None:
        """The newest findings, which may be about an older text."""
        return self.snapshot or self.earlier

    @property
    def results(self) -> tuple[Result, ...]:
        """Those of the findings, unless their clause has been deleted since."""
        results = self.findings.report.results if self.findings else ()
        return tuple(each for each in results if self._survives(each.span))

    @property
    def loops(self) -> tuple[Loop, ...]:
        loops = self.findings.report.loops if self.findings else ()
        return tuple(each for each in loops if self._survives(each.span))

    @cached_property
    def current(self) -> Report | None:
        """The newest report, but only if it holds for this text and these options."""
        if self.running:
            return self.snapshot.report if self.snapshot else None
        last = self.earlier
        if last and last.complete and (last.text, last.options) == (self.text, self.options):
            return last.report
        return None

    @property
    def has_mistakes(self) -> bool:
        return self.parsed is not None and self.parsed.program is None

    @property
    def state(self) -> State:
        if self.has_mistakes:
            return "invalid"
        if self.running:
            return "running"
        if self.current:
            return "done" if self.current.results and not self.current.bad_input else "invalid"
        return "stale" if self.earlier else "idle"

    @property
    def certificate(self) -> str | None:
        return self.current.certificate if self.current and not self.running else None

    @property
    def previous(self) -> Report | None:
        """What to give the pipeline so that it can skip the search."""
        if self.reusable and self.reusable.options == self.options:
            return self.reusable.report
        return None

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Those of an old report are withdrawn, since a diagnostic always reads as current."""
        if self.current is None:
            return self.parsed.diagnostics if self.parsed else ()
        return self.current.diagnostics + tuple(
            diagnostic for result in self.current.results for diagnostic in self.problems(result)
        )

    def problems(self, result: Result) -> tuple[Diagnostic, ...]:
        """Why a property is refuted or undecided, or where the search for its proof stands."""
        if result.settled:
            return result.diagnostics
        return result.interim if self.current else ()

    def mark(self, subject: Result | Loop) -> Mark:
        settled = subject.settled if isinstance(subject, Result) else not self.running
        if self.current and settled:
            return subject.verdict
        return "running" if self.running else "stale"

    def last_verdict(self, result: Result) -> Verdict | None:
        return result.verdict if result.settled else self._earlier_verdicts.get(result.name)

    def range(self, span: Span) -> types.Range:
        """Where a span of the findings is now."""
        return self.positions.range(self._shift.span(span))

    def original_offset(self, position: types.Position) -> int:
        """Where a position was in the text of the findings."""
        offset = self.positions.offset(position)
        return self._unshift.span(Span(offset, offset)).start

    def _survives(self, span: Span) -> bool:
        now = self._shift.span(span)
        return now.start < now.end or span.start == span.end

    @cached_property
    def _earlier_verdicts(self) -> dict[str, Verdict]:
        results = self.earlier.report.results if self.earlier else ()
        return {result.name: result.verdict for result in results if result.settled}

    @cached_property
    def _shift(self) -> Shift:
        return Shift(self.findings.text if self.findings else self.text, self.text)

    @cached_property
    def _unshift(self) -> Shift:
        return Shift(self.text, self.findings.text if self.findings else self.text)
