"""Steady components: functions that fall without bound, and so end one phase of a loop."""

from collections.abc import Sequence
from dataclasses import replace

from surely.model.constraint import compare
from surely.model.polynomial import Poly, Rational
from surely.model.steps import Node, Transition
from surely.proof.certificate import Noise, Steady
from surely.search.arithmetic.prover import Effort
from surely.search.arithmetic.templates import Block, Template, non_negative, zero
from surely.search.ranking.encoding import Encoding
from surely.search.ranking.problem import Problem


def falling(
    encoding: Encoding, extra: Sequence[Block], must_fall: bool = True
) -> tuple[dict[Node, Poly], Noise] | None:
    """Functions with noise of negative mean on as many transitions as can be, and no rise."""

    def blocks(ranked: list[Transition]) -> list[Block]:
        return [
            block
            for t in encoding.transitions
            for block in (encoding.noise(t)[1] if t in ranked else encoding.never_rises(t))
        ] + list(extra)

    ranked = encoding.largest_stable([t for t in encoding.transitions if t.has_fixed_odds], blocks)
    if must_fall and not ranked:
        return None
    solution = encoding.solve(blocks(ranked) + encoding.settled(ranked, ()))
    if solution is None:
        return None
    noise = {t.key: tuple(bound.at(solution) for bound in encoding.noise(t)[0]) for t in ranked}
    return encoding.functions(solution), noise


def bounded_below(problem: Problem) -> Steady | None:
    """For draws of which only the mean is known, where no lazy component is allowed."""
    encoding = problem.encoding(1)
    for transition in problem.transitions:
        if encoding.stays_tame(transition) and (
            found := falling(encoding, encoding.non_neg(transition))
        ):
            component = _closing(problem, Steady(*found))
            if component.closed and problem.accepts(component):
                return component
    return None


def phase(problem: Problem, far: bool) -> Steady | None:
    """Shows that some quantity ends up below -1, or if `far`, below every constant in sight."""
    encoding = problem.encoding(1)
    if not falling(encoding, ()):
        return None
    margin = _beyond_constants(problem) if far else Rational(1)
    heads = problem.product.program.loop_heads
    anchors = sorted(problem.arena.nodes, key=lambda node: node.location not in heads)
    for direction in (*problem.directions, None):
        anchor = next(
            (
                n
                for n in anchors
                if not direction or direction.variables <= problem.product.variables(n)
            ),
            None,
        )
        if anchor is None:
            continue
        found = falling(encoding, _along(encoding, anchor, direction) if direction else ())
        if found is None or (lead := found[0].get(anchor)) is None or lead.is_constant:
            continue
        functions, noise = found
        shift = abs(lead.normal_form[0]) * margin - lead.offset
        shifted = {node: functions.get(node, Poly({})) + shift for node in problem.arena.nodes}
        component = Steady(shifted, noise)
        if _says_more(problem, component) and problem.accepts(component):
            return _closing(problem, component)
    return None


def _along(encoding: Encoding, anchor: Node, direction: Poly) -> list[Block]:
    scale, shift = encoding.unknowns.scalar(), encoding.unknowns.scalar()
    multiple: Template = scale * direction + shift
    return [zero(encoding.eta[anchor] - multiple), non_negative(scale)]


def _says_more(problem: Problem, component: Steady) -> bool:
    for key in component.ranked:
        function = component.functions[key[0]]
        open_part = problem.premise(problem.arena.transitions[key]).assuming(
            [compare(function, ">=")]
        )
        if not problem.tools.prover.refute(open_part, [function], Effort.LINEAR):
            return True
    return False


def _closing(problem: Problem, component: Steady) -> Steady:
    """Also close the transitions that are disabled once the function is negative."""
    whole = replace(component, closed=frozenset(component.ranked))
    return replace(whole, closed=whole.closed - {o.key for o in problem.failures(whole)})


def _beyond_constants(problem: Problem) -> Rational:
    sizes = [Rational(4)]
    for node, index in problem.arena.transitions:
        # The product's own transition, whose guard holds no earlier margin.
        transition = problem.product.transitions(node)[index]
        sizes += [abs(constraint.bound) for constraint in transition.guard.constraints]
        polys = [poly for branch in transition.branches for poly in branch.update.values()]
        sizes += [abs(coefficient) for poly in polys for coefficient in poly.terms.values()]
    return Rational(4 * max(sizes).ceil())
