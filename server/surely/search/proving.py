"""One attempt at a proof: invariants, then a block for each Streett pair."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from surely.model.polynomial import Poly
from surely.model.product import Product
from surely.model.program import is_symbol
from surely.model.steps import Branch, Sink, Transition
from surely.proof.arenas import Arena, Ranking, streett_pair
from surely.proof.arguments import HARMLESS, proof_obligations
from surely.proof.certificate import Argument, Proof
from surely.search.certify import certify
from surely.search.invariants.fixpoint import Invariants
from surely.search.ranking.blocks import Ranker, Reach
from surely.search.ranking.encoding import relevant_variables
from surely.search.toolbox import Toolbox


@dataclass(frozen=True)
class Attempt:
    product: Product
    invariants: Invariants
    rankings: Sequence[Ranking]
    """One for each Streett pair."""
    uses_leaving_rule: bool = True

    @cached_property
    def unsafe(self) -> list[tuple[Transition, Branch]]:
        return self.invariants.reaching(Sink.VIOLATED, Sink.FAULT)

    @property
    def stuck(self) -> list[Arena]:
        return [arena for ranking in self.rankings for arena in ranking.stuck]

    @cached_property
    def obstacles(self) -> list[Transition]:
        """The transitions that stand between this attempt and a proof."""
        unranked = [t for arena in self.stuck for t in arena.transitions.values()]
        return list(dict.fromkeys([*(transition for transition, _ in self.unsafe), *unranked]))

    @cached_property
    def focus(self) -> list[str]:
        """The variables that bear on the obstacles, the most directly involved first."""
        guards = [form for t in self.obstacles for form in t.guard.ranges]
        names = dict.fromkeys(name for form in guards for name in sorted(form.variables))
        names |= dict.fromkeys(sorted(relevant_variables(self.obstacles, self.invariants.facts)))
        for _ in range(2):
            for transition in self.invariants.live:
                updates = [item for b in transition.branches for item in b.update.items()]
                if written := [poly for name, poly in updates if name in names]:
                    read = (
                        *written,
                        *transition.guard.ranges,
                        *(Poly.variable(n) for n, _ in updates),
                    )
                    names |= dict.fromkeys(name for poly in read for name in sorted(poly.variables))
        return [name for name in names if not is_symbol(name)]

    def as_draft(self) -> Proof:
        """What it has of a proof, with every fact that was found."""
        # It takes no fact to allow a transition that can only end well.
        harmless = [
            transition.key
            for node in self.invariants.facts
            for transition in self.product.transitions(node)
            if all(branch.target in HARMLESS for branch in transition.branches)
        ]
        argument = Argument(
            self.invariants.facts,
            frozenset([*harmless, *(transition.key for transition in self.invariants.live)]),
            tuple(ranking.components for ranking in self.rankings),
            self.uses_leaving_rule,
        )
        return Proof(self.product.layout, argument)


def attempt(
    product: Product,
    invariants: Invariants,
    reach: Reach,
    tools: Toolbox,
    patience: float = math.inf,
) -> Attempt:
    if invariants.reaching(Sink.VIOLATED, Sink.FAULT):
        reach = Reach.BASIC
    ranker = Ranker(invariants.facts, product, tools, reach, patience)
    pairs = map(streett_pair, range(product.automaton.pairs))
    rankings = [ranker.rank(invariants.live, pair) for pair in pairs]
    return Attempt(product, invariants, rankings, ranker.uses_leaving_rule)


def proof_from(attempt: Attempt, tools: Toolbox) -> Proof | None:
    if attempt.obstacles:
        return None
    product = attempt.product
    argument = certify(
        attempt.as_draft().argument,
        lambda argument: proof_obligations(argument, product),
        attempt.invariants.live,
        product.program.draws,
        tools,
    )
    return Proof(product.layout, argument) if argument else None
