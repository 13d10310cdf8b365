"""Side questions that are answered by verifying something else."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from surely.model.limits import LimitExceeded
from surely.model.properties import Property, goals, properties
from surely.pipeline.deciding import Decider
from surely.pipeline.loading import BadInput, load
from surely.report.findings import Stuck
from surely.report.phrasing import Source
from surely.report.stuck import adding_requirement
from surely.search.budget import OutOfTime
from surely.search.diagnosis import defeats, restrictions
from surely.search.proving import Attempt
from surely.search.survey import has_no_start
from surely.search.toolbox import Toolbox
from surely.syntax import tree
from surely.syntax.diagnostics import apply_edits
from surely.syntax.walk import walk

_DIAGNOSIS_WORK = 300_000
_REQUIREMENTS_WORK = 800_000
_QUESTION_WORK = 150_000


def diagnosed(stuck: Stuck, best: Attempt, tools: Toolbox) -> Stuck:
    """With the conditions that fail, as far as time allows."""
    with suppress(OutOfTime, LimitExceeded), tools.budget.at_most(_DIAGNOSIS_WORK):
        for defeat in defeats(best, tools):
            stuck = replace(stuck, defeats=(*stuck.defeats, defeat))
    return stuck


def explained(
    stuck: Stuck, best: Attempt, claim: Property, source: Source, tools: Toolbox
) -> Stuck:
    """Diagnosed, and with a `require` that helps, if one is found."""
    stuck = diagnosed(stuck, best, tools)
    with suppress(OutOfTime, LimitExceeded), tools.budget.at_most(_REQUIREMENTS_WORK):
        for condition in map(repr, restrictions(best, stuck.defeats)):
            if _suffices(condition, claim, best, source, tools):
                return replace(stuck, requirement=condition)
    return stuck


def _suffices(
    condition: str, claim: Property, best: Attempt, source: Source, tools: Toolbox
) -> bool:
    """Whether the text that the quick fix makes is verified, and still runs the stuck loops."""
    fix = adding_requirement(condition, source.lines, source.tree)
    try:
        fixed = load(apply_edits(source.lines.text, fix.edits))
    except BadInput:
        return False
    if has_no_start(fixed.program, tools):
        return False
    (same,) = (each for each in properties(fixed.tree) if each.name == claim.name)
    decider = Decider(fixed.products, goals(same, fixed.tree, fixed.program), tools)
    decided = decider.within(_QUESTION_WORK)
    if decided is None or not decided.checked.holds:
        return False
    live = (t for bench in decider.benches for t in bench.attempts[-1].invariants.live)
    looping = {t.source.location for t in live if t.onward()}
    stuck = {node.location for arena in best.stuck for node in arena.nodes}
    return not stuck or not stuck.isdisjoint(looping)


def triggers(claim: Property) -> list[tree.Formula]:
    """Each condition `p` of a `G (p -> ...)`."""
    found = []
    for node in walk(claim.formula):
        match node:
            case tree.Temporal(_, "G", (tree.Connective(_, "->", (trigger, _)),)):
                if not any(isinstance(part, tree.Temporal) for part in walk(trigger)):
                    found.append(trigger)
    return found


def idle_triggers(claim: Property, source: Source, tools: Toolbox) -> Iterator[int]:
    """The positions, among `triggers`, of those that are proved never to hold."""
    for position, trigger in enumerate(triggers(claim)):
        never = tree.Temporal(trigger.span, "G", (tree.Not(trigger.span, trigger),))
        asked = goals(replace(claim, formula=never), source.tree, source.program)
        decided = Decider(source.products, asked, tools).within(_QUESTION_WORK)
        if decided and decided.checked.holds:
            yield position
