"""The product of a program and an automaton, built on demand."""

from collections.abc import Collection

from surely.model.automaton import Automaton
from surely.model.constraint import variables_of
from surely.model.cube import Cube
from surely.model.expansion import Expansion
from surely.model.limits import LimitExceeded
from surely.model.program import START, Program
from surely.model.steps import Layout, Node, Transition

INITIAL = Node(START, 0)


class Product:
    def __init__(self, program: Program, automaton: Automaton, layout: Layout) -> None:
        self.program = program
        self.automaton = automaton
        self.layout = layout
        self.live = program.live_variables(
            frozenset[str]().union(*map(variables_of, automaton.atoms))
        )
        self.everything = Cube.everything(program.integers)
        self.moves = 0
        """How many elementary actions it has taken to build so far."""
        self._transitions: dict[Node, tuple[Transition, ...]] = {}

    @property
    def nodes(self) -> Collection[Node]:
        """Those whose transitions have been built so far."""
        return self._transitions.keys()

    def variables(self, node: Node) -> frozenset[str]:
        """The variables that make up a state at the node."""
        return self.live[node.location].difference(name for name, _ in node.pinned)

    def transitions(self, node: Node) -> tuple[Transition, ...]:
        """A state that meets none of their guards is blocked."""
        if node not in self._transitions:
            try:
                expansion = Expansion(self.program, self.automaton, self.layout, self.live, node)
                self._transitions[node] = expansion.transitions()
                self.moves += expansion.moves
            except LimitExceeded as error:
                error.span = error.span or self.program.span(node.location)
                raise
        return self._transitions[node]


class Products:
    """Builds each product of one program only once. The checker builds its own."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._built: dict[int, list[Product]] = {}

    def of(self, automaton: Automaton, layout: Layout) -> Product:
        built = self._built.setdefault(id(automaton), [])
        for product in built:
            if product.layout == layout:
                return product
        built.append(Product(self.program, automaton, layout))
        return built[-1]
