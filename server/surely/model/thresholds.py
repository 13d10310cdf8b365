"""The constants that a program compares each draw with.

Splitting a draw there changes nothing about its distribution, and turns the comparison into a coin.
"""

from surely.model.polynomial import Rational, rational
from surely.syntax import tree
from surely.syntax.constants import constant_value
from surely.syntax.walk import walk

_MAX_THRESHOLDS = 8


class Thresholds:
    def __init__(self, source: tree.Program) -> None:
        nodes = list(walk(source.body))
        self._marks: dict[str | int, set[Rational]] = {}
        """By the name of a variable, or by the `id` of an expression."""
        for node in nodes:
            if isinstance(node, tree.Compare):
                for side, other in ((node.left, node.right), (node.right, node.left)):
                    if (value := constant_value(other, source.constants)) is not None:
                        key = side.text if isinstance(side, tree.Name) else id(side)
                        self._marks.setdefault(key, set()).add(rational(value))
        for node in nodes:
            if isinstance(node, tree.Assign):
                for target, drawn in zip(node.targets, node.values, strict=True):
                    self._marks[id(drawn)] = self._marks.get(target.text, set())

    def inside(self, draw: tree.Node, low: Rational, high: Rational) -> list[Rational]:
        marks = sorted(mark for mark in self._marks.get(id(draw), ()) if low < mark < high)
        return marks if len(marks) <= _MAX_THRESHOLDS else []
