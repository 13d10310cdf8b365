"""Verifies every property of a file, a little of each in turn."""

import math
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import replace

from surely.model.limits import LimitExceeded
from surely.model.program import START
from surely.model.properties import Goal, Property, goals, properties
from surely.model.spot_translator import SpotMissing
from surely.options import Options
from surely.pipeline import advice
from surely.pipeline.deciding import Decider
from surely.pipeline.loading import BadInput, lowered, over_limit, parsed
from surely.pipeline.memo import Memo, goals_fingerprint
from surely.pipeline.turns import in_turn
from surely.proof.certificate import Evidence, Invalid
from surely.proof.checker import check
from surely.proof.files.writing import write
from surely.report import remarks
from surely.report.data import Report, Verdict
from surely.report.findings import Decided, Finding, Stuck, Unsupported
from surely.report.loops import loops
from surely.report.phrasing import Source
from surely.report.results import Account, account, pending
from surely.search.budget import OutOfTime
from surely.search.survey import Survey, has_no_start, survey
from surely.search.toolbox import Toolbox
from surely.syntax.diagnostics import Diagnostic

_TURNS_BEFORE_SURVEY = 2
_SURVEY_WORK = 4_000_000
_QUICK_WORK = 450_000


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
        earlier: Memo | None,
        notify: Callable[[Report], None],
    ) -> None:
        self.source = source
        self.warnings = list(warnings)
        self.tools = tools
        self.notify = notify
        self.started = time.perf_counter()
        self.memo = Memo.about(source.program, tools.options)
        self.earlier = earlier if earlier and earlier.subject == self.memo.subject else Memo("")
        self.claims = properties(source.tree)
        self.accounts = {
            claim.name: Account.involving(
                pending(claim, tools.options.timeout), source.program.loop_heads, source
            )
            for claim in self.claims
        }
        self.evidence: dict[str, Evidence] = {}

    def run(self) -> Report:
        if not self.earlier.survey and has_no_start(self.source.program, self.tools):
            raise BadInput(remarks.no_start(self.source.tree))
        self.notify(self._report())
        with suppress(OutOfTime):
            for _ in in_turn([*map(self._settle, self.claims), self._survey()]):
                pass
        seconds = time.perf_counter() - self.started
        for name, waiting in self.accounts.items():
            if not waiting.result.settled:
                timed_out = replace(waiting.result, settled=True, seconds=seconds, interim=())
                self.accounts[name] = replace(waiting, result=timed_out)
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
            finding = yield from self._search(claim, asked)
        self.memo.findings[key] = finding
        self._record(claim, asked, finding)
        if self.accounts[claim.name].result.verdict is Verdict.VERIFIED and advice.triggers(claim):
            yield
            self._find_idle_triggers(claim)

    def _search(self, claim: Property, asked: list[Goal]) -> Generator[None, None, Finding]:
        decider, budget = Decider(self.source.products, asked, self.tools), self.tools.budget
        work_until_telling: float = _QUICK_WORK
        before = budget.spent
        for decided in decider.turns():
            if decided:
                return decided
            work_until_telling -= budget.spent - before
            if work_until_telling < 0 and (stuck := decider.stuck()):
                self._tell_so_far(claim, asked, advice.diagnosed(*stuck, self.tools))
                work_until_telling = math.inf
            yield
            before = budget.spent
        stuck = decider.stuck()
        assert stuck is not None
        return advice.explained(*stuck, claim, self.source, self.tools)

    def _tell_so_far(self, claim: Property, asked: list[Goal], stuck: Stuck) -> None:
        """What is told now stays beside the timeout, should it come to that."""
        waiting, so_far = self.accounts[claim.name], account(claim, asked, stuck, 0, self.source)
        found = so_far.result.diagnostics
        result = replace(
            waiting.result,
            diagnostics=waiting.result.diagnostics + found,
            interim=tuple(replace(d, message=f"{d.message} The search goes on.") for d in found),
            graph=so_far.result.graph,
        )
        self.accounts[claim.name] = replace(waiting, result=result)
        self.notify(self._report())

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
        with suppress(LimitExceeded), self.tools.budget.at_most(_SURVEY_WORK):
            self.memo.survey = self.earlier.survey or survey(self.source.program, self.tools)
        found = self.memo.survey or Survey()
        if found.faults:
            raise BadInput(*remarks.faults(found, self.source))
        if START + 1 in found.unreachable:
            raise BadInput(remarks.no_start(self.source.tree))

    def _report(self) -> Report:
        accounts = list(self.accounts.values())
        found = self.memo.survey or Survey()
        verified = any(each.result.verdict is Verdict.VERIFIED for each in accounts)
        diagnostics = (*self.warnings, *remarks.remarks(found, verified, self.source))
        return Report(
            tuple(each.result for each in accounts),
            tuple(sorted(diagnostics, key=lambda each: each.span)),
            loops((share for each in accounts for share in each.loops), found.facts, self.source),
        )
