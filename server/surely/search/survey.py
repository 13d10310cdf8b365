"""What is worth knowing about a program whatever its properties: where runs end, and never go."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from random import Random

from surely.model.automaton import TRIVIAL
from surely.model.constraint import Condition, Constraint, any_of, compare, constraints_in
from surely.model.polynomial import Poly
from surely.model.product import INITIAL, Product
from surely.model.program import START, Choose, Pick, Program
from surely.model.steps import Layout, Sink, visits
from surely.search import layouts
from surely.search.arithmetic.prover import Effort
from surely.search.invariants.candidates import Candidates, Detail
from surely.search.invariants.fixpoint import Invariants, infer
from surely.search.proving import attempt
from surely.search.ranking.blocks import Reach
from surely.search.refutation.finite import run_into
from surely.search.runs.moves import Run
from surely.search.runs.sampling import Sampler
from surely.search.runs.values import notable, points
from surely.search.toolbox import Toolbox
from surely.syntax import tree

_WORK = 100_000
_SAMPLE_RUNS = 6
_SAMPLE_STEPS = 80


@dataclass(frozen=True)
class Survey:
    """Statements are named by their locations."""

    blocking: tuple[int, ...] = ()
    """Where a run may be blocked."""
    all_blocked: bool = False
    """Whether every run is, with probability 1."""
    unreachable: tuple[int, ...] = ()
    faults: tuple[int, ...] = ()
    """Where some run computes a probability outside [0, 1]."""
    doubtful: tuple[int, ...] = ()
    """Where that is neither seen nor ruled out."""
    facts: Mapping[int, tuple[Constraint, ...]] = field(default_factory=dict)
    """What always holds at each loop head."""


def has_no_start(program: Program, tools: Toolbox) -> bool:
    """Whether the `require` clauses are proved to contradict each other or the initial values."""
    product = Product(program, TRIVIAL, Layout(frozenset(range(START + 1, program.end + 1))))
    for transition in product.transitions(INITIAL):
        guard = transition.guard
        names = sorted({name for form in guard.ranges for name in form.variables})
        if next(points(names, guard, notable), None) is not None:
            return False
        if not tools.prover.smt.is_impossible(guard.constraints, guard.integers):
            return False
    return True


def survey(program: Program, tools: Toolbox) -> Survey:
    dead_ends = dict(_dead_ends(program))
    product = Product(program, TRIVIAL, Layout(layouts.plain(program).cuts.union(dead_ends)))
    invariants = infer(product, INITIAL, (), Candidates(product, Detail.BOUNDS), tools)
    blocking = _blocking(invariants, dead_ends, product, tools)
    may_fault = bool(invariants.reaching(Sink.FAULT))
    if may_fault or (blocking and blocking.isdisjoint(_seen_to_block(program))):
        with tools.budget.at_most(_WORK if may_fault else _WORK / 2):
            detail = Detail.POLYNOMIALS if may_fault else Detail.RELATIONS
            candidates = Candidates(product, detail, program.variables)
            invariants = infer(product, INITIAL, (), candidates, tools)
            blocking = _blocking(invariants, dead_ends, product, tools)
    all_blocked = False
    if blocking and not invariants.reaching(Sink.VIOLATED, Sink.FAULT):
        with tools.budget.at_most(_WORK):
            # The trivial automaton accepts nothing but blocked runs.
            all_blocked = not attempt(product, invariants, Reach.BASIC, tools).obstacles
    fault = run_into(Sink.FAULT, product, invariants, 3 * _WORK, tools)
    doubtful = {program.locations[b.stop].statement for _, b in invariants.reaching(Sink.FAULT)}
    return Survey(
        tuple(sorted(blocking)),
        all_blocked,
        _unreachable(invariants, program),
        (_last_statement(fault, product),) if fault else (),
        () if fault else tuple(sorted(doubtful)),
        {n.location: f for n, f in invariants.facts.items() if n.location in program.loop_heads},
    )


def _dead_ends(program: Program) -> Iterator[tuple[int, Condition]]:
    """Where the scheduler may have nothing to choose from, and when."""
    for location, place in enumerate(program.locations):
        match place.action:
            case Choose(arms) if isinstance(place.origin, tree.Choose):
                yield location, any_of(condition for condition, _ in arms).negated()
            case Pick(name, allowed, _) if len(bounds := constraints_in(allowed)) == 2:
                low, high = (_solved_for(name, bound.slack) for bound in bounds)
                may_fall_between = name in program.integers and not any(
                    end.is_integer_valued(program.integers) for end in (low, high)
                )
                empty = compare(high - low, "<", int(may_fall_between))
                if empty.form or empty.holds({}):
                    yield location, empty


def _solved_for(name: str, poly: Poly) -> Poly:
    return Poly.variable(name) - poly * (1 / poly.terms[(name,)])


def _blocking(
    invariants: Invariants, dead_ends: Mapping[int, Condition], product: Product, tools: Toolbox
) -> set[int]:
    locations = {branch.stop for _, branch in invariants.reaching(Sink.BLOCKED)}
    for node, facts in invariants.facts.items():
        if node.location in dead_ends:
            cases = product.everything.assuming(facts).cases(dead_ends[node.location])
            if not all(tools.prover.refute(case, case.ranges, Effort.PRODUCTS) for case in cases):
                locations.add(node.location)
    return {product.program.locations[location].statement for location in locations}


def _seen_to_block(program: Program) -> Iterator[int]:
    """Where sample runs stop early. If one blocks, a warning is due whatever else is ruled out."""
    sampler = Sampler(program, Random(0), spread=5)
    for _ in range(_SAMPLE_RUNS):
        path = [location for location, _ in sampler.modest_run(_SAMPLE_STEPS)]
        if 0 < len(path) < _SAMPLE_STEPS:
            yield path[-1]


def _unreachable(invariants: Invariants, program: Program) -> tuple[int, ...]:
    reached = {node.location for node in invariants.facts}
    for transition in invariants.live:
        for branch in transition.branches:
            reached.add(branch.stop)
            reached.update(visit.location for trail in branch.trails for visit in visits(trail))
    return tuple(n for n in range(START + 1, program.end) if n not in reached)


def _last_statement(run: Run, product: Product) -> int:
    assert run.previous and run.stride and not isinstance(run.previous.state.node, Sink)
    transition = product.transitions(run.previous.state.node)[run.stride.transition]
    return product.program.locations[transition.branches[run.stride.branch].stop].statement
