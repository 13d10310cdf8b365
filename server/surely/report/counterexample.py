"""A checked witness as the run that the user steps through."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from surely.model.constraint import Constraint, holds_at, variables_of
from surely.model.product import Product
from surely.model.program import START, Choose, Draw, Pick, symbol_of
from surely.model.properties import Goal, Property
from surely.model.steps import visits
from surely.proof.certificate import Tail, Witness
from surely.proof.witnesses import behind, scheduled
from surely.report.data import Counterexample, RunStep
from surely.report.events import Story, decision_words, story
from surely.report.outline import Outline
from surely.report.phrasing import Source, lines_phrase, listed, number, state_words

_MAX_CHOICES = 6
_MAX_ATOMS = 4
_Kind = Literal["trap", "escape", "recurrent"]


def counterexample(witness: Witness, claim: Property, goal: Goal, source: Source) -> Counterexample:
    program = witness.instance.of(source.program)
    source = replace(source, program=program)
    product = Product(program, goal.automaton, witness.layout)
    told = story(witness, product, source)
    steps = [
        RunStep(program.span(event.statement), event.text, source.values(event.values))
        for event in told.events
    ]
    steps[1:1] = _distributions(witness, source)
    shown = {n: v for n, v in told.values.items() if n in product.live[told.stop]}
    if witness.tail is None:
        has_ended = told.stop == program.end
        span = program.span(max(told.stop - 1, START) if has_ended else told.stop)
        event = "the program has ended" if has_ended else "the run gets here"
        last = RunStep(span, event, source.values(shown))
        return Counterexample("finite", (*steps, last), _violation(told, claim, goal, source))
    steps.append(RunStep(program.span(told.stop), "the endless part starts", source.values(shown)))
    steps += list(dict.fromkeys(_choices(witness.tail, product, source)))[:_MAX_CHOICES]
    kind, ending = _endless(witness.tail, told, product, goal, source)
    return Counterexample(kind, tuple(steps), ending)


def _distributions(witness: Witness, source: Source) -> Iterator[RunStep]:
    spreads = witness.instance.spreads
    for place in source.program.locations:
        if isinstance(place.action, Draw) and symbol_of(place.action.variable) in spreads:
            below, above = map(number, spreads[symbol_of(place.action.variable)])
            event = f"this draw has a distribution that mostly gives {below} or {above}"
            yield RunStep(place.origin.span, event, ())


def _violation(told: Story, claim: Property, goal: Goal, source: Source) -> str:
    if claim.location is not None:
        return f"Here `{goal.text}` is false."
    if told.stop == source.program.end:
        return f"The final state repeats for ever, so `{goal.text}` fails."
    atoms = list(zip(goal.automaton.atoms, goal.atom_texts, strict=True))
    truths = [
        f"`{texts[not holds_at(atom, told.stop, told.values)]}`"
        for atom, texts in atoms[:_MAX_ATOMS]
        if variables_of(atom) <= told.values.keys()
    ]
    if not truths:
        return f"No run at all satisfies `{goal.text}`."
    return f"Here {listed(truths)}, so `{goal.text}` fails whatever follows."


def _choices(tail: Tail, product: Product, source: Source) -> Iterator[RunStep]:
    """What the scheduler does from then on."""
    program = source.program
    for transition in scheduled(tail, product):
        picks = tail.picks.get(transition.key, {})
        pinned = [f"{name} == {value}" for name, value in transition.source.pinned]
        when = f" when `{source.formula(' and '.join(pinned))}`" if pinned else ""
        for visit in visits(transition.branches[0].trails[0]):
            place, words = program.locations[visit.location], ""
            if isinstance(place.action, Choose):
                words = decision_words(visit, source)
            elif isinstance(place.action, Pick) and symbol_of(place.action.variable) in picks:
                name = place.action.variable
                value = source.formula(picks[symbol_of(name)])
                words = f"the scheduler picks `{value}` for `{source.formula(name)}`"
            if words:
                yield RunStep(program.span(visit.location), f"from then on{when}, {words}", ())


def _endless(
    tail: Tail, told: Story, product: Product, goal: Goal, source: Source
) -> tuple[_Kind, str]:
    nodes = list(tail.argument.invariants)
    entry = next((node for node in nodes if node.location == told.stop), nodes[0])
    heads = [n.location for n in nodes if n.location in source.program.loop_heads]
    lines = [source.line(location) for location in heads or [told.stop]]
    loop = f"the {'loop' if len(set(lines)) == 1 else 'loops'} on {lines_phrase(lines)}"
    waits = {state_words(goal)[node.state] for node in nodes}
    wait = waits.pop() if len(waits) == 1 else ""
    outcome = f"still {wait}" if wait.startswith("waiting") else f"so `{goal.text}` fails"
    if tail.barrier and tail.barrier.noise:
        safe = product.everything.assuming(behind(tail.barrier, entry))
        region = _facts(safe.constraints, source)
        return "escape", (
            f"From here the run drifts away: with positive probability it stays in {loop} "
            f"for ever{region}, {outcome}."
        )
    cases = [node for node in nodes if node.location == entry.location]
    region = _facts(Outline(product, tail.argument).common_facts(cases), source)
    staying = f"From here the run can stay in {loop} for ever{region}"
    marks = [branch.marks for t in scheduled(tail, product) for branch in t.branches]
    if all(each.is_fin(tail.pair) for each in marks):
        return "trap", f"{staying}, {outcome}."
    return "recurrent", (
        f"{staying}, and with probability 1 it keeps coming back to a state that counts against "
        f"`{goal.text}`."
    )


def _facts(facts: Sequence[Constraint], source: Source) -> str:
    return f", with `{' and '.join(map(source.formula, facts))}`" if facts else ""
