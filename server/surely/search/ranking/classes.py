"""The sets of transitions that a lazy component tries to rank: the paper's Algorithm 2."""

from collections.abc import Callable, Hashable, Iterator, Sequence

from surely.model.steps import Transition

Class = list[Transition]


def candidate_classes(unranked: Sequence[Transition], singletons: bool) -> list[Class]:
    """The smallest constraint systems come first, and among equals the larger classes."""
    classes = [list(unranked), *src(unranked), *succ(unranked), *shape(unranked), *split(unranked)]
    classes += [[transition] for transition in unranked] if singletons else []
    distinct = {frozenset(members): members for members in classes if members}

    def size(members: Class) -> tuple[int, int]:
        # A ranked transition takes two constraints, and any other one takes one for each branch.
        return sum(2 if t in members else len(t.branches) for t in unranked), -len(members)

    return sorted(distinct.values(), key=size)


def src(unranked: Sequence[Transition]) -> list[Class]:
    """By program location."""
    return _grouped(unranked, lambda transition: transition.source.location)


def succ(unranked: Sequence[Transition]) -> list[Class]:
    """Each transition with those that can follow it."""
    return [
        [t for t in unranked if t is first or any(t.source == b.target for b in first.branches)]
        for first in unranked
    ]


def shape(unranked: Sequence[Transition]) -> list[Class]:
    """By what the branches do."""
    return _grouped(
        unranked,
        lambda t: tuple((b.stop, b.probability, tuple(b.update.items())) for b in t.branches),
    )


def split(unranked: Sequence[Transition]) -> Iterator[Class]:
    """Halves, quarters and so on, down to pairs."""
    middle = len(unranked) // 2
    for half in (unranked[:middle], unranked[middle:]):
        if len(half) > 1:
            yield list(half)
            yield from split(half)


def _grouped(unranked: Sequence[Transition], key: Callable[[Transition], Hashable]) -> list[Class]:
    groups: dict[Hashable, Class] = {}
    for transition in unranked:
        groups.setdefault(key(transition), []).append(transition)
    return list(groups.values())
