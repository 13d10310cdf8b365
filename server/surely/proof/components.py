"""The proof rules for components. docs/soundness.md gives the argument for each."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from surely.model.constraint import Constraint, compare
from surely.model.cube import Cube
from surely.model.distributions import (
    MeanOnly,
    Normal,
    UniformInt,
    expectation,
    extent,
    is_bounded,
)
from surely.model.polynomial import Poly, total
from surely.model.steps import Branch, Node, Transition
from surely.proof.arenas import Arena
from surely.proof.certificate import (
    Chance,
    Component,
    Exit,
    Functions,
    Invalid,
    Lazy,
    Steady,
    Variant,
)
from surely.proof.obligations import Draws, Obligation, demand, taking

_ZERO, _ONE = Poly({}), Poly.constant(1)
_Nexts = list[tuple[int, Branch, Poly]]


def component_obligations(component: Component, arena: Arena, draws: Draws) -> Iterator[Obligation]:
    match component:
        case Lazy():
            for node in arena.nodes if component.strong else ():
                goal = compare(component.functions.get(node, _ZERO), ">=")
                yield Obligation(node, Cube.everything(arena.integers), goal, "NonNeg")
            for transition in arena.transitions.values():
                yield from _lazy(component, transition, arena, draws)
        case Variant():
            yield from _variant(component, arena, draws)
        case Steady():
            yield from _steady(component, arena, draws)
        case Exit():
            yield from _exit(component, arena, draws)


def values_after(functions: Functions, branches: Iterable[tuple[int, Branch, Node]]) -> _Nexts:
    return [(i, b, functions.get(target, _ZERO).substitute(b.update)) for i, b, target in branches]


def is_tame(transition: Transition, values: list[Poly], draws: Draws) -> bool:
    """Whether the lazy theorem covers the step: fixed odds, and bounded or linear normal draws."""
    for value in values:
        for monomial in value.terms:
            unbounded = [draws[n] for n in monomial if n in draws and not is_bounded(draws[n])]
            if unbounded not in ([], [Normal()]):
                return False
    return transition.has_fixed_odds


def _lazy(lazy: Lazy, transition: Transition, arena: Arena, draws: Draws) -> Iterator[Obligation]:
    key, guard = transition.key, transition.guard
    now = lazy.functions.get(transition.source, _ZERO)
    nexts = values_after(lazy.functions, arena.inside(transition))
    ranked = key in lazy.ranked
    pace = _ONE if lazy.pace is None else lazy.pace.get(transition.source, _ZERO)
    if lazy.pace is not None:
        falling = {node: -poly for node, poly in lazy.pace.items()}
        yield from _never_rises("Pace", falling, transition, arena, draws)
        if ranked:
            yield demand("Positive", transition, guard, compare(pace, ">"))
    if ranked and not lazy.strong:
        yield demand("NonNeg", transition, guard, compare(now, ">="))
    if ranked and key in lazy.drops:
        yield from _drop(lazy.drops[key], transition, now - pace, nexts, draws)
    averages = ranked and key not in lazy.drops
    if key in lazy.never_rises and not averages:
        yield from bounded_change(transition, now, nexts, None, draws)
        return

    # A branch that leaves the arena counts as 0.
    mean = expectation(total(branch.probability * value for _, branch, value in nexts), draws)
    if mean is None or any(expectation(value, draws) is None for _, _, value in nexts):
        raise Invalid("a component needs a higher moment of a draw of which only the mean is known")
    if averages:
        yield demand("Rank", transition, guard, compare(now - pace - mean, ">="))
    else:
        yield demand("UnAffect", transition, guard, compare(now - mean, ">="))
    if lazy.strong:
        return
    tame = is_tame(transition, [value for _, _, value in nexts], draws)
    for index, branch, value in nexts:
        premise = taking(transition, branch, value, draws)
        if not ranked:
            below = premise.assuming([compare(now, "<")])
            yield demand("StabNeg", transition, below, compare(value, "<"), index)
        if not tame:
            above = premise.assuming([compare(now, ">=")])
            yield demand("LandsNonNeg", transition, above, compare(value, ">="), index)


def _drop(
    chance: Chance, transition: Transition, limit: Poly, nexts: _Nexts, draws: Draws
) -> Iterator[Obligation]:
    yield from _likely(chance, transition, draws)
    for index, branch, value in nexts:
        if index == chance.branch:
            premise = taking(transition, branch, value, draws).assuming(box_constraints(chance))
            yield demand("Drop", transition, premise, compare(limit - value, ">="))


def bounded_change(
    transition: Transition, now: Poly, nexts: _Nexts, noise: tuple[Poly, ...] | None, draws: Draws
) -> Iterator[Obligation]:
    """The value rises by at most the noise, whose mean is at most -1; without noise, not at all."""
    if noise is not None:
        if len(noise) != len(transition.branches) or not transition.has_fixed_odds:
            raise Invalid("noise needs one bound for each branch, and constant probabilities")
        means = [expectation(bound, draws) for bound in noise]
        known = [mean for mean in means if mean is not None and mean.is_constant]
        if len(known) < len(noise) or any(bound.variables - draws.keys() for bound in noise):
            raise Invalid("noise must have a known mean and read nothing but draws")
        drift = total(b.probability * m for b, m in zip(transition.branches, known, strict=True))
        if drift.offset > -1:
            raise Invalid(f"noise must have a mean of at most -1, not {drift}")
    for index, branch, value in nexts:
        slack = now - value + (noise[index] if noise else 0)
        premise = taking(transition, branch, slack, draws)
        yield demand(
            "Noise" if noise else "NeverRises", transition, premise, compare(slack, ">="), index
        )


def _never_rises(
    rule: str, functions: Functions, transition: Transition, arena: Arena, draws: Draws
) -> Iterator[Obligation]:
    now = functions.get(transition.source, _ZERO)
    nexts = values_after(functions, arena.inside(transition))
    for obligation in bounded_change(transition, now, nexts, None, draws):
        yield replace(obligation, rule=rule)


def _variant(variant: Variant, arena: Arena, draws: Draws) -> Iterator[Obligation]:
    for key, transition in arena.transitions.items():
        yield from _never_rises("Ceiling", variant.ceiling, transition, arena, draws)
        if key not in variant.drops:
            yield from _never_rises("NeverRises", variant.functions, transition, arena, draws)
            continue
        now = variant.functions.get(transition.source, _ZERO)
        room = variant.ceiling.get(transition.source, _ZERO) - now
        nexts = values_after(variant.functions, arena.inside(transition))
        yield demand("NonNeg", transition, transition.guard, compare(now, ">="))
        yield demand("Bounded", transition, transition.guard, compare(room, ">="))
        yield from _drop(variant.drops[key], transition, now - 1, nexts, draws)


def _steady(steady: Steady, arena: Arena, draws: Draws) -> Iterator[Obligation]:
    for key, transition in arena.transitions.items():
        now = steady.functions.get(transition.source, _ZERO)
        nexts = values_after(steady.functions, arena.inside(transition))
        yield from bounded_change(transition, now, nexts, steady.noise.get(key), draws)
        if key in steady.closed:
            yield demand("NonNeg", transition, transition.guard, compare(now, ">="))


def _exit(component: Exit, arena: Arena, draws: Draws) -> Iterator[Obligation]:
    transition, chance = arena.transitions[component.key], component.chance
    yield from _likely(chance, transition, draws)
    for index, branch, target in arena.inside(transition):
        for follower in arena.transitions.values():
            if index == chance.branch and follower.source == target:
                enabled = enabled_after(branch, follower)
                read = total(Poly.variable(n) for c in enabled for n in c.form.variables)
                premise = taking(transition, branch, read, draws).assuming(
                    box_constraints(chance) + enabled
                )
                yield demand("Exit", transition, premise, None, follower.key[1])


def enabled_after(branch: Branch, follower: Transition) -> list[Constraint]:
    """What the follower's guard says of the step before it, leaving out its own picks."""
    return [
        constraint.substitute(branch.update)
        for constraint in follower.guard.constraints
        if constraint.form.variables.isdisjoint(follower.picks)
    ]


def _likely(chance: Chance, transition: Transition, draws: Draws) -> Iterator[Obligation]:
    if not 0 <= chance.branch < len(transition.branches):
        raise Invalid("a chance names a branch that does not exist")
    for symbol, (low, high) in chance.box.items():
        distribution = draws.get(symbol)
        if distribution is None or isinstance(distribution, MeanOnly):
            raise Invalid("a chance restricts something that is not a known distribution")
        least, most = extent(distribution)
        discrete = isinstance(distribution, UniformInt)
        wide = low.ceil() <= high.floor() if discrete else low < high
        if not wide or (least is not None and low < least) or (most is not None and high > most):
            raise Invalid("a chance restricts a draw to a range that may have probability 0")
    branch = transition.branches[chance.branch]
    if not branch.is_sure:
        if chance.floor is None or chance.floor <= 0:
            raise Invalid("a chance needs a positive lower bound on a probability that varies")
        goal = compare(branch.probability, ">=", chance.floor)
        yield demand("Likely", transition, transition.guard, goal)


def box_constraints(chance: Chance) -> list[Constraint]:
    return [
        bound
        for symbol, (low, high) in chance.box.items()
        for bound in (
            compare(Poly.variable(symbol), ">=", low),
            compare(Poly.variable(symbol), "<=", high),
        )
    ]
