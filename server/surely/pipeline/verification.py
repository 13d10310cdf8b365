"""Verifies every property of a file, a little of each in turn."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from surely.model.limits import LimitExceeded
from surely.model.properties import Goal, Property, goals, properties
from surely.model.spot_translator import SpotMissing
from surely.options import Options
from surely.pipeline import advice
from surely.pipeline.deciding import Decider
from surely.pipeline.loading import BadInput, lowered, over_limit, parsed
from surely.pipeline.memo import Memo, goals_fingerprint
from surely.proof.certificate import Evidence, Invalid
from surely.proof.checker import check
from surely.proof.files.writing import write
from surely.report import remarks
from surely.report.data import Report, Verdict
from surely.report.findings import Decided, Finding, Unsupported
from surely.report.phrasing import Source
from surely.report.results import Account, account, loops, pending
from surely.search.budget import OutOfTime
from surely.search.survey import Survey, has_no_start, survey
from surely.search.toolbox import Toolbox
from surely.syntax.diagnostics import Diagnostic

_TURNS_BEFORE_SURVEY = 2


def verify(
    text: str,
    options: Options | None = None,
    *,
    previous: Report | None = None,
    on_progress: Callable[[Report], None] | None = None,
) -> Report:
    """`previous` saves searching again. `on_progress` gets a report whenever there is news."""
    started, options = time.perf_counter(), options or Options()
    tools, notify = Toolbox(options), on_progress or (lambda report: None)
    warnings: tuple[Diagnostic, ...] = ()
    try:
        tree, warnings = parsed(text)
        notify(Report(tuple(pending(each, options.timeout) for each in properties(tree)), warnings))
        earlier = previous.memo if previous else None
        report = _Verification(lowered(text, tree), warnings, tools, earlier, notify).run()
    except BadInput as bad:
        report = Report(diagnostics=(*warnings, *bad.diagnostics), bad_input=True)
    except LimitExceeded as excess:
        report = Report(diagnostics=(*warnings, over_limit(excess)), bad_input=True)
    return replace(report, seconds=time.perf_counter() - started)


class _Verification:
    def __init__(
        self,
        source: Source,
        warnings: tuple[Diagnostic, ...],
        tools: Toolbox,
        earlier: object,
        notify: Callable[[Report], None],
    ) -> None:
        self.source = source
        self.warnings = list(warnings)
        self.tools = tools
        self.notify = notify
        self.started = time.perf_counter()
        self.memo = Memo.about(source.program, tools.options)
        is_same = isinstance(earlier, Memo) and earlier.subject == self.memo.subject
        self.earlier = earlier if is_same and isinstance(earlier, Memo) else Memo("")
        self.claims = properties(source.tree)
        self.accounts = {
            claim.name: Account(pending(claim, tools.options.timeout), source.program.loop_heads)
            for claim in self.claims
        }
        self.evidence: dict[str, Evidence] = {}
        self.deciders: dict[str, Decider] = {}

    def run(self) -> Report:
        if not self.earlier.survey and has_no_start(self.source.program, self.tools):
            raise BadInput(remarks.no_start(self.source.tree))
        tasks = deque([*map(self._settle, self.claims), self._survey()])
        with suppress(OutOfTime):
            while tasks:
                for _ in (task := tasks.popleft()):
                    tasks.append(task)
                    break
        for claim in self.claims:
            if not self.accounts[claim.name].result.settled:
                self._time_out(claim)
        ordered = {c.name: self.evidence[c.name] for c in self.claims if c.name in self.evidence}
        return replace(
            self._report(), certificate=write(ordered) if ordered else None, memo=self.memo
        )

    def _settle(self, claim: Property) -> Iterator[None]:
        """Yields whenever another task should have its turn."""
        source = self.source
        try:
            asked = goals(claim, source.tree, source.program)
        except SpotMissing as missing:
            self._record(claim, [], Unsupported(str(missing)))
            return
        key = goals_fingerprint(asked)
        finding = self._recalled(key, asked)
        if finding is None:
            decider = self.deciders[claim.name] = Decider(source.program, asked, self.tools)
            for finding in decider.turns():
                if finding:
                    break
                yield
            if finding is None and (stuck := decider.stuck()):
                finding = advice.explained(*stuck, claim, source, self.tools)
        assert finding is not None
        self.memo.findings[key] = finding
        self._record(claim, asked, finding)
        if self.accounts[claim.name].result.verdict is Verdict.VERIFIED and advice.triggers(claim):
            yield
            self._find_idle_triggers(claim)

    def _recalled(self, key: str, asked: list[Goal]) -> Finding | None:
        finding = self.earlier.findings.get(key)
        if not isinstance(finding, Decided):
            return finding
        try:
            return Decided(finding.evidence, check(finding.evidence, self.source.program, asked))
        except Invalid:
            return None

    def _record(self, claim: Property, asked: list[Goal], finding: Finding) -> None:
        seconds = time.perf_counter() - self.started
        self.accounts[claim.name] = account(claim, asked, finding, seconds, self.source)
        if isinstance(finding, Decided):
            self.evidence[claim.name] = finding.evidence
        self.notify(self._report())

    def _time_out(self, claim: Property) -> None:
        """Beside the timeout, tell where the proof was stuck by then."""
        waiting, seconds = self.accounts[claim.name], time.perf_counter() - self.started
        result = replace(waiting.result, settled=True, seconds=seconds)
        decider = self.deciders.get(claim.name)
        if decider and (stuck := decider.stuck()) and stuck[1].obstacles:
            so_far = account(claim, decider.goals, stuck[0], seconds, self.source).result
            diagnostics = result.diagnostics + so_far.diagnostics
            result = replace(result, diagnostics=diagnostics, graph=so_far.graph)
        self.accounts[claim.name] = replace(waiting, result=result)

    def _find_idle_triggers(self, claim: Property) -> None:
        formula = repr((self.accounts[claim.name].result.formula, self.source.tree.constants))
        idle = self.earlier.idle_triggers.get(formula)
        if idle is None:
            idle = tuple(advice.idle_triggers(claim, self.source, self.tools))
        self.memo.idle_triggers[formula] = idle
        triggers = advice.triggers(claim)
        self.warnings += [remarks.never_triggered(triggers[each], claim.name) for each in idle]

    def _survey(self) -> Iterator[None]:
        """Waits for the quick verdicts, but not for the slow ones."""
        for _ in range(_TURNS_BEFORE_SURVEY):
            yield
        try:
            self.memo.survey = self.earlier.survey or survey(self.source.program, self.tools)
        except LimitExceeded:
            return
        if self.memo.survey.faults:
            raise BadInput(
                *remarks.remarks(Survey(faults=self.memo.survey.faults), False, self.source)
            )

    def _report(self) -> Report:
        accounts = list(self.accounts.values())
        found = self.memo.survey or Survey()
        verified = any(each.result.verdict is Verdict.VERIFIED for each in accounts)
        diagnostics = (*self.warnings, *remarks.remarks(found, verified, self.source))
        return Report(
            tuple(each.result for each in accounts),
            tuple(sorted(diagnostics, key=lambda each: each.span)),
            loops(accounts, found.facts, self.source),
        )
