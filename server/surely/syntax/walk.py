"""Visiting a tree without recursion."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from surely.syntax.tree import Node

T = TypeVar("T")


def children(node: Node) -> list[Node]:
    """The nodes directly below one, in source order."""
    found: list[Node] = []
    _collect(vars(node).values(), found)
    return found


def _collect(fields: Iterable[object], found: list[Node]) -> None:
    for field in fields:
        if isinstance(field, Node):
            found.append(field)
        elif isinstance(field, tuple):
            _collect(field, found)


def walk(root: Node | Iterable[Node]) -> Iterator[Node]:
    """Every node of a tree or a block, parents first, in source order."""
    pending = [root] if isinstance(root, Node) else list(root)[::-1]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))


def fold(root: Node, combine: Callable[[Node, list[T]], T]) -> T:
    """Combine each node with the results for its children, from the leaves up."""
    order = []
    pending = [root]
    while pending:
        below = children(node := pending.pop())
        order.append((node, len(below)))
        pending += below
    results: list[T] = []
    for node, count in reversed(order):
        first = len(results) - count
        results[first:] = [combine(node, results[first:])]
    return results[0]
