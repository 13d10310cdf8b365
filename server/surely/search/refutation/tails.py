"""Proves that from one concrete state, one scheduler violates a Streett pair."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from surely.model.constraint import Constraint, compare
from surely.model.polynomial import Poly, Rational
from surely.model.product import Product
from surely.model.steps import Key, Node, Transition
from surely.proof.arenas import negated_pairs
from surely.proof.certificate import Argument, Barrier, Tail
from surely.proof.obligations import Obligation
from surely.proof.witnesses import State, confined, never_blocks, tail_obligations
from surely.search.arithmetic.templates import non_negative
from surely.search.certify import certify
from surely.search.invariants.candidates import Candidates
from surely.search.invariants.fixpoint import Invariants, infer
from surely.search.ranking.blocks import Ranker, Reach
from surely.search.ranking.encoding import Encoding
from surely.search.ranking.steady import falling
from surely.search.toolbox import Toolbox

_BLUR = Rational(1, 1000)


@dataclass(frozen=True)
class TailSearch:
    product: Product
    pair: int
    candidates: Candidates
    reach: Reach
    tools: Toolbox

    def tail(
        self,
        entry: State,
        options: Mapping[Node, Sequence[Transition]],
        picks: Mapping[Key, Mapping[str, Poly]],
    ) -> Tail | None:
        product, tools = self.product, self.tools
        assert isinstance(entry.node, Node)
        invariants = infer(
            product,
            entry.node,
            _around(entry),
            self.candidates,
            tools,
            lambda n: options.get(n, ()),
        )
        gaps = [
            gap
            for node, facts in invariants.facts.items()
            for gap in never_blocks(node, options.get(node, ()), None, product)
            if not tools.prover.prove(gap, facts, self.candidates.effort)
        ]
        barrier = self._barrier(entry, invariants, gaps) if gaps else None
        if gaps and barrier is None:
            return None
        transitions = [confined(transition, barrier) for transition in invariants.live]
        ranker = Ranker(invariants.facts, product, tools, self.reach)
        rankings = [ranker.rank(transitions, pair) for pair in negated_pairs(self.pair)]
        if any(ranking.stuck for ranking in rankings):
            return None
        live = frozenset(transition.key for transition in transitions)
        draft = Argument(
            invariants.facts,
            live,
            tuple(ranking.components for ranking in rankings),
            ranker.uses_leaving_rule,
        )
        tail = Tail(self.pair, {key: picks[key] for key in picks if key in live}, barrier, draft)
        argument = certify(
            draft,
            lambda argument: tail_obligations(replace(tail, argument=argument), product),
            transitions,
            product.program.draws,
            tools,
        )
        return replace(tail, argument=argument) if argument else None

    def _barrier(
        self, entry: State, invariants: Invariants, gaps: Sequence[Obligation]
    ) -> Barrier | None:
        """Negative at the entry, positive where the scheduler would be stuck, and drifting down."""
        assert isinstance(entry.node, Node)
        if not invariants.live:
            return None
        encoding = Encoding(
            invariants.live, Transition.onward, invariants.facts, 1, self.product, self.tools
        )
        at_entry = encoding.eta[entry.node].map(lambda p: Poly.constant(p.evaluate(entry.values)))
        blocks = [non_negative(at_entry * -1 - 1)]
        blocks += [
            encoding.holds(encoding.eta[g.node] - 1, g.node, g.premise, thorough=True) for g in gaps
        ]
        found = falling(encoding, blocks, must_fall=False)
        return Barrier(*found) if found else None


def _around(state: State) -> Iterator[Constraint]:
    """The state itself, with some room round each value that a continuous draw has blurred."""
    for name, value in state.values.items():
        variable = Poly.variable(name)
        if name in state.blurred:
            room = min(abs(value), Rational(1)) * _BLUR or _BLUR
            yield compare(variable, ">", value - room)
            yield compare(variable, "<", value + room)
        else:
            yield compare(variable, "==", value)
