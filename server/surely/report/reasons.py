"""Plain sentences on why a proof works."""

from surely.model.polynomial import Poly
from surely.model.steps import Node
from surely.proof.certificate import Exit, Lazy, Steady, Variant
from surely.report.outline import Outline, Part
from surely.report.phrasing import Source, number


def role(part: Part, node: Node, source: Source) -> str:
    """What the component does on the steps from the node."""
    component, ranked = part.component, part.ranked_at(node)
    step = number(1 / part.scale)
    if isinstance(component, Lazy) and component.pace:
        step = f"`{source.formula(component.pace.get(node, Poly({})) * (1 / part.scale))}`"
    match component:
        case Exit() if ranked:
            return "has a fixed chance to fall to 0, where the loop cannot go on"
        case Lazy() if not ranked:
            return "does not rise on average" + (
                "" if component.strong else ", and once negative stays so"
            )
        case _ if not ranked:
            return "never rises"
        case Lazy() if all(key in component.drops for key in ranked):
            return f"does not rise on average, and has a fixed chance to fall by {step}"
        case Variant():
            ceiling = source.formula(component.ceiling.get(node, Poly({})) * (1 / part.scale))
            return f"stays between 0 and `{ceiling}`, and has a fixed chance to fall by {step}"
    return f"falls by at least {step} on average"


def reason(outline: Outline, node: Node, source: Source) -> str:
    transitions = outline.live_at(node)
    if any(transition.key in outline.unranked for transition in transitions):
        return (
            "No ranking function was found for some steps from here, so they might go on for ever."
        )
    if any(transition.source == node for transition, _ in outline.unsafe):
        return "What is known here does not rule out a step that breaks the property."
    parts = outline.parts_at(node)
    if ranking := next((part for part in parts if part.ranked_at(node)), None):
        return _ranked(ranking, node, source)
    if parts:
        return (
            "Every cycle through here that delays the property has a step that is ranked elsewhere."
        )
    if node in outline.left_by_chance:
        return "Each round has a fixed chance to make progress, so sooner or later one does."
    if (
        len(transitions) < len(outline.product.transitions(node))
        and outline.argument.invariants[node]
    ):
        return "The invariant rules out every step from here that could lead to a violation."
    if node in outline.cyclic:
        return "No way round this loop breaks the property or delays it for ever."
    return "A run passes here at most once, and no step from here breaks the property."


def _ranked(part: Part, node: Node, source: Source) -> str:
    component, function = part.component, part.function(node)
    subject = f"`{source.formula(function)}`"
    ending = "so a run cannot wait here for ever"
    where = "here"
    ranked = part.ranked_at(node)
    if len(ranked) == 1 and (guard := part.arena.transitions[ranked[0]].guard).constraints:
        where = f"while `{source.formula(guard)}`" if len(guard.constraints) <= 2 else where
    if isinstance(component, Exit):
        return f"Each round has a fixed chance to end in a state that cannot go on, {ending}."
    if function.is_constant:
        return f"On average each step from here brings the run nearer to progress, {ending}."
    if isinstance(component, Steady) and not component.closed:
        return f"{subject} drifts down without bound, so it ends up negative: a new phase starts."
    if isinstance(component, Variant):
        return f"{subject} is bounded {where} and always has a fixed chance to fall, {ending}."
    if isinstance(component, Lazy) and all(key in component.drops for key in ranked):
        return (
            f"Like a fair random walk, {subject} keeps moving without rising on average, "
            f"but it is never negative {where}, {ending}."
        )
    return f"{subject} falls on average but is never negative {where}, {ending}."


def summary(outlines: list[Outline]) -> str:
    parts = [part for outline in outlines for part in outline.parts]
    count = 0 if all(isinstance(part.component, Exit) for part in parts) else len(parts)
    if count:
        functions = (
            "a ranking function shows" if count == 1 else f"its {count} ranking functions show"
        )
        return f"It holds with probability 1, since {functions} that every wait comes to an end."
    if parts or any(outline.left_by_chance for outline in outlines):
        return "It holds with probability 1, since every round has a fixed chance to make progress."
    if any(facts for outline in outlines for facts in outline.argument.invariants.values()):
        return "It holds with probability 1, since invariants rule out every way to break it."
    return "It holds with probability 1, since no path through the program breaks it."
