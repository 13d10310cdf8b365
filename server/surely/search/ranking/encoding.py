"""The conditions on a function over one arena, as blocks of a linear program.

Each block is built once, and then shared by all the candidates that need it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.distributions import Normal, expectation, is_bounded
from surely.model.polynomial import Monomial, Poly, Rational
from surely.model.product import Product
from surely.model.steps import Branch, Node, Transition
from surely.proof.certificate import Chance
from surely.proof.components import box_constraints
from surely.proof.obligations import taking
from surely.search.arithmetic.positivity import connected, generators
from surely.search.arithmetic.solvers import Solution
from surely.search.arithmetic.templates import (
    NOTHING,
    Block,
    Template,
    Unknowns,
    non_negative,
    zero,
)
from surely.search.toolbox import Toolbox

Inside = Callable[[Transition], list[tuple[int, Branch, Node]]]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_ONE = Poly.constant(1)


def _built_once(
    method: Callable[Concatenate["Encoding", _Arguments], _Result],
) -> Callable[Concatenate["Encoding", _Arguments], _Result]:
    @wraps(method)
    def remembering(
        self: "Encoding", /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> Any:
        key = (method.__name__, *args)
        if key not in self.built:
            self.built[key] = method(self, *args, **kwargs)
        return self.built[key]

    return remembering


class Encoding:
    def __init__(
        self,
        transitions: Sequence[Transition],
        inside: Inside,
        facts: Mapping[Node, Sequence[Constraint]],
        degree: int,
        product: Product,
        tools: Toolbox,
        pace: Poly | None = None,
    ) -> None:
        self.pace = pace or _ONE
        self.transitions = transitions
        self.inside = inside
        self.facts = facts
        self.product = product
        self.draws = product.program.draws
        self.tools = tools
        self.built: dict[tuple[object, ...], Any] = {}
        self.unknowns = Unknowns()
        names = relevant_variables(transitions, facts)
        nodes = [t.source for t in transitions] + [n for t in transitions for *_, n in inside(t)]
        self.eta = {
            node: self.unknowns.polynomial(product.variables(node).intersection(names), degree)
            for node in dict.fromkeys(nodes)
        }
        self.slacks = {transition: self.unknowns.new() for transition in transitions}

    def solve(self, blocks: Sequence[Block]) -> Solution | None:
        return self.tools.solver.solve(blocks, self.unknowns)

    def most(self, blocks: Sequence[Block], among: Iterable[Transition]) -> list[Transition]:
        """The transitions whose slack can be positive."""
        slacks = {transition: self.slacks[transition] for transition in among}
        positive = self.tools.solver.most(blocks, self.unknowns, list(slacks.values()))
        return [transition for transition, slack in slacks.items() if slack in positive]

    def largest_stable(
        self, ranked: list[Transition], blocks: Callable[[list[Transition]], list[Block]]
    ) -> list[Transition]:
        """Like `most`, where a transition without a positive slack must meet other conditions."""
        while ranked and (fewer := self.most(blocks(ranked), ranked)) != ranked:
            ranked = fewer
        return ranked

    def functions(self, solution: Solution) -> dict[Node, Poly]:
        return {node: poly for node, eta in self.eta.items() if (poly := eta.at(solution))}

    def holds(self, template: Template, node: Node, premise: Cube, thorough: bool = False) -> Block:
        """The template is non-negative under the node's invariant and the premise."""
        cube = premise.assuming(self.facts[node])
        if cube.is_empty:
            return zero(NOTHING)
        usable = connected(cube.constraints, template.variables)
        cone = generators(usable, template.monomials, thorough)
        self.tools.budget.spend(100 + 20 * len(cone) + 20 * len(template.parts))
        return non_negative(template, cone)

    def on_branch(
        self, template: Template, transition: Transition, branch: Branch, *more: Constraint
    ) -> Block:
        read = Poly({(name,): Rational(1) for name in template.variables})
        premise = taking(transition, branch, read, self.draws).assuming(more)
        return self.holds(template, transition.source, premise)

    def slack(self, transition: Transition) -> Template:
        return Template({self.slacks[transition]: _ONE})

    def settled(self, ranked: Iterable[Transition], others: Iterable[Transition]) -> list[Block]:
        """The slack is at least 1 where the function ranks, and at least 0 elsewhere."""
        at_least_one = [self._slack_from(transition, 1) for transition in ranked]
        return at_least_one + [self._slack_from(transition, 0) for transition in others]

    @_built_once
    def _slack_from(self, transition: Transition, least: int) -> Block:
        return non_negative(self.slack(transition) - least)

    @_built_once
    def nexts(self, transition: Transition) -> list[tuple[int, Branch, Template]]:
        return [(i, b, self.eta[n].substitute(b.update)) for i, b, n in self.inside(transition)]

    @_built_once
    def non_neg(self, transition: Transition) -> list[Block]:
        return [self.holds(self.eta[transition.source], transition.source, transition.guard)]

    @_built_once
    def non_neg_everywhere(self) -> list[Block]:
        return [self.holds(eta, node, self.product.everything) for node, eta in self.eta.items()]

    @_built_once
    def falls_on_average(self, transition: Transition) -> list[Block]:
        """UnAffect, or with a slack of 1, Rank."""
        blocks, change = [], self.eta[transition.source] - self.slack(transition) * self.pace
        for _, branch, value in self.nexts(transition):
            unknowable = value.keeping(lambda monomial: not self._has_mean(monomial))
            blocks += [zero(unknowable)] if unknowable.monomials else []
            change -= self._mean(value.keeping(self._has_mean)) * branch.probability
        return [*blocks, self.holds(change, transition.source, transition.guard)]

    @_built_once
    def never_rises(self, transition: Transition, factor: Rational | int = 1) -> list[Block]:
        """The worst-case condition. With any other positive factor, it still implies StabNeg."""
        now = self.eta[transition.source] * factor
        return [self.on_branch(now - v, transition, b) for _, b, v in self.nexts(transition)]

    @_built_once
    def lands_non_neg(self, transition: Transition) -> list[Block]:
        return [self.on_branch(value, transition, b) for _, b, value in self.nexts(transition)]

    @_built_once
    def stays_tame(self, transition: Transition) -> list[Block]:
        """No unbounded draw affects the function, except a normal one, linearly."""

        def is_wild(monomial: Monomial) -> bool:
            drawn = (self.draws[name] for name in monomial if name in self.draws)
            return [d for d in drawn if not is_bounded(d)] not in ([], [Normal()])

        parts = (value.keeping(is_wild) for *_, value in self.nexts(transition))
        return [zero(part) for part in parts if part.monomials]

    def drops(self, transition: Transition, chance: Chance, amount: Template) -> list[Block]:
        now, box = self.eta[transition.source], box_constraints(chance)
        return [
            self.on_branch(now - value - amount, transition, branch, *box)
            for index, branch, value in self.nexts(transition)
            if index == chance.branch
        ]

    @_built_once
    def noise(self, transition: Transition) -> tuple[list[Template], list[Block]]:
        """A bound on the change in each branch, whose mean is at most minus the slack."""
        now = self.eta[transition.source]
        bounds = [self.unknowns.scalar(1e-3) for _ in transition.branches]
        blocks = []
        for index, branch, value in self.nexts(transition):
            drawn = [m for m in value.monomials if m and self.draws.keys() >= set(m)]
            bounds[index] += self.unknowns.combination(filter(self._has_mean, drawn), 1e-3)
            blocks.append(self.on_branch(now - value + bounds[index], transition, branch))
        room = self.slack(transition) * -1
        for branch, bound in zip(transition.branches, bounds, strict=True):
            room -= self._mean(bound) * branch.probability
        return bounds, [*blocks, non_negative(room)]

    def _has_mean(self, monomial: Monomial) -> bool:
        return expectation(Poly.monomial(monomial), self.draws) is not None

    def _mean(self, template: Template) -> Template:
        return template.map(lambda poly: expectation(poly, self.draws) or Poly({}))


def relevant_variables(
    transitions: Sequence[Transition], facts: Mapping[Node, Sequence[Constraint]]
) -> frozenset[str]:
    """Those that the transitions read or write, and those that a fact compares with one."""
    names: set[str] = set()
    for transition in transitions:
        names.update(*(form.variables for form in transition.guard.ranges))
        for branch in transition.branches:
            names.update(branch.update, branch.reads, branch.probability.variables)
    sources = dict.fromkeys(transition.source for transition in transitions)
    linked = (fact.form.variables for node in sources for fact in facts[node])
    return frozenset(names).union(*(group for group in linked if not names.isdisjoint(group)))
