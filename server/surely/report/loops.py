"""What the results say about each loop: its verdict, ranking function and invariant."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from surely.model.constraint import Constraint
from surely.model.cube import Cube
from surely.model.program import is_temporary
from surely.model.steps import Node, Sink
from surely.proof.certificate import Exit
from surely.report.data import Loop, Verdict
from surely.report.outline import Outline
from surely.report.phrasing import Source

_MAX_CASES = 2
_BEST_FIRST = (Verdict.VERIFIED, Verdict.TIMEOUT, Verdict.UNKNOWN, Verdict.REFUTED)


@dataclass(frozen=True)
class LoopShare:
    """The part that one loop has in one result."""

    head: int
    verdict: Verdict
    ranking: str = ""
    facts: Sequence[Constraint] = ()


def shares_in_proof(outline: Outline, source: Source) -> list[LoopShare]:
    heads = source.program.loop_heads
    nodes: dict[int, list[Node]] = {head: [] for head in heads}
    for node in outline.argument.invariants:
        if node.location in heads:
            nodes[node.location].append(node)
    # A proof that stops once the property is settled knows nothing of the rest of a run.
    stops = (b.stop for t in outline.live for b in t.branches if b.target is Sink.HOLDS)
    sees_whole_runs = all(stop == source.program.end for stop in stops)
    return [
        LoopShare(
            head,
            Verdict.VERIFIED,
            _ranking(cases, outline, source),
            outline.common_facts(cases) if sees_whole_runs else (),
        )
        for head, cases in nodes.items()
    ]


def _ranking(cases: Iterable[Node], outline: Outline, source: Source) -> str:
    texts: list[str] = []
    for node in cases:
        parts = [part for part in outline.parts_at(node) if not isinstance(part.component, Exit)]
        functions = [f for part in parts if not (f := part.function(node)).is_constant]
        text = ", ".join(map(source.formula, functions))
        if functions and not outline.only_sorts(node):
            texts.append(f"({text})" if len(functions) > 1 else text)
    distinct = list(dict.fromkeys(texts))
    return " | ".join([*distinct[:_MAX_CASES], "…"] if distinct[_MAX_CASES:] else distinct)


def loops(
    shares: Iterable[LoopShare], facts: Mapping[int, Sequence[Constraint]], source: Source
) -> tuple[Loop, ...]:
    """`facts` are those known at each head whatever the properties."""
    by_head: dict[int, list[LoopShare]] = {}
    for share in shares:
        by_head.setdefault(share.head, []).append(share)
    return tuple(_loop(by_head[head], facts.get(head, ()), source) for head in sorted(by_head))


def _loop(shares: Sequence[LoopShare], facts: Sequence[Constraint], source: Source) -> Loop:
    known = (*(fact for share in shares for fact in share.facts), *facts)
    writable = (fact for fact in known if not any(map(is_temporary, fact.form.variables)))
    cube = Cube.everything(source.program.integers).assuming(writable)
    return Loop(
        source.program.span(shares[0].head),
        max((share.verdict for share in shares), key=_BEST_FIRST.index),
        next((share.ranking for share in shares if share.ranking), ""),
        repr(cube) if cube.constraints and not cube.is_empty else "",
    )
