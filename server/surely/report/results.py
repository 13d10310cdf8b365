"""From what was found about a property to its `Result`, and to what it says about each loop."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.program import is_temporary
from surely.model.properties import Goal, Property
from surely.model.steps import Sink
from surely.proof.certificate import Exit, Proof, Witness
from surely.report import reasons
from surely.report.counterexample import counterexample
from surely.report.data import Evidence, Loop, Result, Verdict
from surely.report.findings import Decided, Finding, Stuck, Unsupported
from surely.report.graph import graph
from surely.report.outline import Outline
from surely.report.phrasing import Source
from surely.report.stuck import StuckReport
from surely.syntax.diagnostics import Diagnostic, Note, Severity
from surely.syntax.printing import show

_MAX_CASES = 2
_BEST_FIRST = (Verdict.VERIFIED, Verdict.TIMEOUT, Verdict.UNKNOWN, Verdict.REFUTED)


@dataclass(frozen=True)
class Account:
    """A result, and the loops that have a part in it, by their locations."""

    result: Result
    loops: frozenset[int]
    rankings: Mapping[int, str] = field(default_factory=dict)
    facts: Mapping[int, Sequence[Constraint]] = field(default_factory=dict)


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
            return Account(replace(blank, summary=reason, diagnostics=(warning,)), frozenset())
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
    rankings: dict[int, str] = {}
    facts: dict[int, list[Constraint]] = {}
    for outline in outlines:
        rankings = _rankings(outline, source) | rankings
        for head, found in _lasting_facts(outline).items():
            facts.setdefault(head, []).extend(found)
    return Account(result, source.program.loop_heads, rankings, facts)


def _rankings(outline: Outline, source: Source) -> dict[int, str]:
    """At each loop head, the functions of its first few cases."""
    cases: dict[int, dict[str, None]] = {}
    for node in outline.argument.invariants:
        parts = [part for part in outline.parts_at(node) if not isinstance(part.component, Exit)]
        functions = [f for part in parts if not (f := part.function(node)).is_constant]
        if functions and not outline.only_sorts(node):
            texts = ", ".join(map(source.formula, functions))
            cases.setdefault(node.location, {})[f"({texts})" if len(functions) > 1 else texts] = (
                None
            )
    return {
        location: " | ".join([*texts][:_MAX_CASES] + ["…"] * (len(texts) > _MAX_CASES))
        for location, texts in cases.items()
    }


def _lasting_facts(outline: Outline) -> dict[int, list[Constraint]]:
    """Those that hold in every case at a loop head, if the proof follows every run to its end."""
    end = outline.product.program.end
    if any(b.target is Sink.HOLDS and b.stop != end for t in outline.live for b in t.branches):
        return {}
    common: dict[int, list[Constraint]] = {}
    for node, facts in outline.argument.invariants.items():
        common[node.location] = [f for f in common.get(node.location, facts) if f in facts]
    return common


def _refuted(
    blank: Result, claim: Property, goal: Goal, witness: Witness, source: Source
) -> Account:
    run = counterexample(witness, claim, goal, source)
    notes = []
    for number, step in enumerate(run.steps, 1):
        values = ", ".join(f"{name} = {value}" for name, value in step.values)
        notes.append(Note(step.span, f"{number}. {step.event}{values and ': '}{values}"))
    message = f"`{claim.name}` is refuted."
    if witness.tail is None:
        last = run.steps[-1]
        values = ", ".join(f"{name} = {value}" for name, value in last.values)
        line = source.lines.line_of(last.span.start)
        message += f" A run gets to line {line}{values and f' with `{values}`'}."
    error = Diagnostic(
        Severity.ERROR, "refuted", claim.span, f"{message} {run.ending}", tuple(notes)
    )
    result = replace(
        blank,
        verdict=Verdict.REFUTED,
        summary="It fails with positive probability, as this run shows.",
        diagnostics=(error,),
        counterexample=run,
    )
    nodes = witness.tail.argument.invariants if witness.tail else ()
    passed = {step.span for step in run.steps}
    heads = (
        {node.location for node in nodes}
        if witness.tail
        else {
            head
            for head in source.program.loop_heads
            if any(
                source.program.locations[head].origin.span.contains(span.start) for span in passed
            )
        }
    )
    return Account(result, source.program.loop_heads & heads)


def _stuck(blank: Result, claim: Property, goal: Goal, finding: Stuck, source: Source) -> Account:
    outline = outline_of(finding.draft, goal, source)
    told = StuckReport(claim, finding, outline, source)
    summary = told.summary()
    warnings = tuple(told.diagnostics()) or (
        Diagnostic(Severity.WARNING, "unproved", claim.span, summary),
    )
    result = replace(
        blank, summary=summary, diagnostics=warnings, graph=graph([(goal, outline)], source)
    )
    heads = {outline.head(arena) for arena in outline.stuck}
    heads.update(transition.source.location for transition, _ in outline.unsafe)
    return Account(result, source.program.loop_heads & heads)


def loops(
    accounts: Sequence[Account], facts: Mapping[int, Sequence[Constraint]], source: Source
) -> tuple[Loop, ...]:
    found = []
    for head in sorted(source.program.loop_heads):
        if involved := [each for each in accounts if head in each.loops]:
            verdict = max((each.result.verdict for each in involved), key=_BEST_FIRST.index)
            ranking = next((each.rankings[head] for each in involved if head in each.rankings), "")
            known = [
                *(f for each in involved for f in each.facts.get(head, ())),
                *facts.get(head, ()),
            ]
            found.append(Loop(source.program.span(head), verdict, ranking, _clause(known, source)))
    return tuple(found)


def _clause(facts: Iterable[Constraint], source: Source) -> str:
    writable = (fact for fact in facts if not any(map(is_temporary, fact.form.variables)))
    cube = Cube.everything(source.program.integers).assuming(writable)
    return repr(cube) if cube.constraints and not cube.is_empty else ""
