"""From what was found about a property to its `Result`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from surely import wording
from surely.model.properties import Goal, Property
from surely.proof.certificate import Proof, Witness
from surely.report import reasons
from surely.report.counterexample import counterexample
from surely.report.data import Counterexample, Evidence, Result, Verdict
from surely.report.findings import Decided, Finding, Stuck, Unsupported
from surely.report.graph import graph
from surely.report.loops import LoopShare, shares_in_proof
from surely.report.outline import Outline
from surely.report.phrasing import Source
from surely.report.stuck import StuckReport
from surely.syntax.diagnostics import Diagnostic, Note, Severity, error
from surely.syntax.printing import show


@dataclass(frozen=True)
class Account:
    result: Result
    loops: Sequence[LoopShare] = ()

    @staticmethod
    def involving(result: Result, locations: Iterable[int], source: Source) -> "Account":
        heads = source.program.loop_heads.intersection(locations)
        return Account(result, [LoopShare(head, result.verdict) for head in heads])


def pending(claim: Property, seconds: float) -> Result:
    """What stands for a property until it is settled, and remains if time runs out."""
    reason = f"neither proved nor refuted within {seconds:g} s"
    message = f"`{claim.name}` was {reason}. A longer timeout may help."
    return Result(
        claim.name,
        claim.kind,
        claim.span,
        show(claim.formula),
        summary=f"It was {reason}.",
        diagnostics=(Diagnostic(Severity.WARNING, "timeout", claim.span, message),),
    )


def account(
    claim: Property, goals: Sequence[Goal], finding: Finding, seconds: float, source: Source
) -> Account:
    blank = Result(
        claim.name, claim.kind, claim.span, show(claim.formula), Verdict.UNKNOWN, True, seconds
    )
    match finding:
        case Unsupported(reason):
            warning = Diagnostic(Severity.WARNING, "needs-spot", claim.span, reason)
            return Account(replace(blank, summary=reason, diagnostics=(warning,)))
        case Stuck():
            return _stuck(blank, claim, goals[finding.goal], finding, source)
        case Decided(evidence, checked):
            blank = replace(blank, evidence=Evidence(checked.by_identity, checked.by_solver))
            if isinstance(evidence, Witness):
                return _refuted(blank, claim, goals[evidence.goal], evidence, source)
            return _verified(blank, goals, evidence, source)


def outline_of(proof: Proof, goal: Goal, source: Source) -> Outline:
    return Outline(source.products.of(goal.automaton, proof.layout), proof.argument)


def _verified(
    blank: Result, goals: Sequence[Goal], proofs: Sequence[Proof], source: Source
) -> Account:
    outlines = [outline_of(proof, goal, source) for proof, goal in zip(proofs, goals, strict=True)]
    result = replace(
        blank,
        verdict=Verdict.VERIFIED,
        summary=reasons.summary(outlines),
        graph=graph(list(zip(goals, outlines, strict=True)), source),
    )
    return Account(result, [share for each in outlines for share in shares_in_proof(each, source)])


def _refuted(
    blank: Result, claim: Property, goal: Goal, witness: Witness, source: Source
) -> Account:
    run = counterexample(witness, claim, goal, source)
    result = replace(
        blank,
        verdict=Verdict.REFUTED,
        summary="It fails with positive probability, as this run shows.",
        diagnostics=(_refutation(claim, run, source),),
        counterexample=run,
    )
    if witness.tail:
        staying = (node.location for node in witness.tail.argument.invariants)
        return Account.involving(result, staying, source)
    spans = {head: source.program.locations[head].origin.span for head in source.program.loop_heads}
    passed = (h for h in spans if any(spans[h].contains(step.span.start) for step in run.steps))
    return Account.involving(result, passed, source)


def _refutation(claim: Property, run: Counterexample, source: Source) -> Diagnostic:
    notes = tuple(
        Note(step.span, ": ".join(filter(None, (f"{number}. {step.event}", wording.values(step)))))
        for number, step in enumerate(run.steps, 1)
    )
    sentences = [f"`{claim.name}` is refuted.", run.ending]
    if run.kind == "finite":
        last = run.steps[-1]
        state = f" with `{wording.values(last)}`" if last.values else ""
        sentences.insert(1, f"A run gets to line {source.lines.line_of(last.span.start)}{state}.")
    return error("refuted", claim.span, " ".join(sentences), notes=notes)


def _stuck(blank: Result, claim: Property, goal: Goal, finding: Stuck, source: Source) -> Account:
    outline = outline_of(finding.draft, goal, source)
    told = StuckReport(claim, finding, outline, source)
    result = replace(
        blank,
        summary=told.summary(),
        diagnostics=tuple(told.diagnostics()),
        graph=graph([(goal, outline)], source),
    )
    unsafe = (transition.source.location for transition, _ in outline.unsafe)
    return Account.involving(result, [*map(outline.head, outline.stuck), *unsafe], source)
