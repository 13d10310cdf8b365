"""One attempt at a proof: invariants, then a block for each Streett pair."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from surely.model.product import Product
from surely.model.steps import Branch, Sink, Transition
from surely.proof.arenas import Arena, streett_pair
from surely.proof.arguments import HARMLESS, proof_obligations
from surely.proof.certificate import Argument, Proof
from surely.search.certify import certify
from surely.search.invariants.fixpoint import Invariants
from surely.search.ranking.blocks import Ranker, Ranking, Reach
from surely.search.toolbox import Toolbox


@dataclass(frozen=True)
class Attempt:
    product: Product
    invariants: Invariants
    rankings: Sequence[Ranking]
    """One for each Streett pair."""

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
        return [transition for transition, _ in self.unsafe] + unranked


def attempt(product: Product, invariants: Invariants, reach: Reach, tools: Toolbox) -> Attempt:
    if invariants.reaching(Sink.VIOLATED, Sink.FAULT):
        reach = Reach.BASIC
    ranker = Ranker(invariants.facts, product, tools, reach)
    pairs = map(streett_pair, range(product.automaton.pairs))
    return Attempt(product, invariants, [ranker.rank(invariants.live, pair) for pair in pairs])


def proof_from(attempt: Attempt, tools: Toolbox) -> Proof | None:
    if attempt.obstacles:
        return None
    product, facts = attempt.product, attempt.invariants.facts
    # It takes no fact to allow a transition that can only end well.
    harmless = [
        transition.key
        for node in facts
        for transition in product.transitions(node)
        if all(branch.target in HARMLESS for branch in transition.branches)
    ]
    draft = Argument(
        facts,
        frozenset([*harmless, *(transition.key for transition in attempt.invariants.live)]),
        tuple(ranking.components for ranking in attempt.rankings),
        uses_leaving_rule=tools.options.strategy != "str",
    )
    argument = certify(
        draft,
        lambda argument: proof_obligations(argument, product),
        attempt.invariants.live,
        product.program.draws,
        tools,
    )
    return argument and Proof(product.layout, argument)
