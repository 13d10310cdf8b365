"""Certificates made without the search, to put to the checker."""

from surely.model.constraint import constraints_in
from surely.model.expressions import Translator
from surely.model.product import INITIAL, Product
from surely.model.properties import goals, properties
from surely.model.steps import Layout
from surely.pipeline.loading import load
from surely.proof.arenas import applied, arenas, streett_pair
from surely.proof.certificate import Argument, Invalid, Proof
from surely.proof.checker import check
from surely.syntax.parser import parse


def facts(condition):
    source = parse(f"require {condition};").program
    return constraints_in(Translator(source, {}, 0, {}).condition(source.requires[0].condition))


def poly(expression):
    source = parse(f"require {expression} > 0;").program
    return Translator(source, {}, 0, {}).pieces(source.requires[0].condition.left)[0][1]


def everywhere(arena, expression):
    return dict.fromkeys(arena.nodes, poly(expression))


def where(arena, condition="true"):
    """The keys of the transitions whose guards imply the condition."""
    wanted = facts(condition)
    return tuple(key for key, t in arena.transitions.items() if all(map(t.guard.decide, wanted)))


class Task:
    def __init__(self, text):
        source = load(text)
        self.program = source.program
        self.goals = goals(properties(source.tree)[0], source.tree, source.program)
        self.product = Product(self.program, self.goals[0].automaton, Layout())

    def proof(self, *makers, invariant="true"):
        """Claims the invariant at every node. Each maker turns the next arena into a component."""
        invariants, live, pending = {INITIAL: ()}, [], [INITIAL]
        while pending:
            node = pending.pop()
            for transition in self.product.transitions(node):
                if not transition.guard.assuming(invariants[node]).is_empty:
                    live.append(transition)
                    new = dict.fromkeys(n for *_, n in transition.onward() if n not in invariants)
                    invariants |= dict.fromkeys(new, tuple(facts(invariant)))
                    pending += new
        block = []
        for make in makers:
            block.append(make(applied(block, arenas(live, streett_pair(0), True)).stuck[0]))
        keys = frozenset(transition.key for transition in live)
        return (Proof(Layout(), Argument(invariants, keys, (tuple(block),))),)

    def objection(self, evidence):
        """Why the checker rejects the evidence; None if it accepts."""
        try:
            check(evidence, self.program, self.goals)
        except Invalid as rejection:
            return str(rejection)
        return None
