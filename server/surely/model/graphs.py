"""Graph algorithms on plain lists of edges."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

import rustworkx

Vertex = TypeVar("Vertex", bound=Hashable)


def _numbered(
    edges: Iterable[tuple[Vertex, Vertex]], vertices: Iterable[Vertex] = ()
) -> tuple["rustworkx.PyDiGraph[Vertex, None]", dict[Vertex, int]]:
    numbers = {vertex: number for number, vertex in enumerate(dict.fromkeys(vertices))}
    pairs = [
        (numbers.setdefault(source, len(numbers)), numbers.setdefault(target, len(numbers)))
        for source, target in edges
    ]
    graph: rustworkx.PyDiGraph[Vertex, None] = rustworkx.PyDiGraph()
    graph.add_nodes_from(list(numbers))
    graph.add_edges_from_no_data(pairs)
    return graph, numbers


def strong_components(
    edges: Iterable[tuple[Vertex, Vertex]], vertices: Iterable[Vertex] = ()
) -> dict[Vertex, int]:
    """For each vertex, the number of its strongly connected component."""
    graph, _ = _numbered(edges, vertices)
    components = rustworkx.strongly_connected_components(graph)
    return {graph[i]: number for number, members in enumerate(components) for i in members}


def distances_to(
    edges: Iterable[tuple[Vertex, Vertex]], goals: Sequence[Vertex]
) -> dict[Vertex, int]:
    """For each vertex with a path to a goal, the length of the shortest."""
    graph, numbers = _numbered(((target, source) for source, target in edges), goals)
    layers = rustworkx.bfs_layers(graph, list({numbers[goal] for goal in goals}))
    return {graph[i]: distance for distance, layer in enumerate(layers) for i in sorted(layer)}
