"""Sample runs of the variables and of a certificate's ranking functions."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Literal

from surely.model.constraint import holds_at
from surely.model.polynomial import Rational, approximate
from surely.model.properties import goals, properties
from surely.model.spot_translator import SpotMissing
from surely.model.steps import Node
from surely.options import Options
from surely.pipeline.loading import load
from surely.pipeline.memo import goals_fingerprint
from surely.pipeline.verification import verify
from surely.proof.certificate import Exit, Witness
from surely.report.data import Report, Series, Simulation
from surely.report.findings import Decided
from surely.report.outline import Outline, Part
from surely.report.phrasing import Source
from surely.report.results import outline_of
from surely.search.runs.sampling import Sampler

_MAX_VARIABLES = 12
_MAX_RANKINGS = 4
_MAX_BITS = 256
_LARGEST = 1e100

_Row = list[float | None]
_Ending = Literal["terminated", "blocked", "running", "overflow"]


def simulate(
    text: str,
    options: Options,
    *,
    runs: int = 8,
    steps: int = 200,
    seed: int = 0,
    previous: Report | None = None,
) -> Simulation:
    """A step takes a run to the next loop head, or to its end."""
    report = verify(text, options, previous=previous)
    if report.bad_input:
        return Simulation(seed, (), (), report.diagnostics)
    source = load(text)
    rankings = list(_rankings(source, report))[:_MAX_RANKINGS]
    names = source.program.variables[:_MAX_VARIABLES]
    sampler = Sampler(source.program, Random(seed))
    tables, endings = zip(
        *(_run(sampler, steps, names, rankings) for _ in range(runs)), strict=True
    )
    titles = [*names, *(ranking.title for ranking in rankings)]
    series = (
        Series(
            title, column >= len(names), tuple(tuple(r[column] for r in rows) for rows in tables)
        )
        for column, title in enumerate(titles)
    )
    return Simulation(seed, tuple(series), endings)


@dataclass(frozen=True)
class _Ranking:
    title: str
    outline: Outline
    part: Part

    def next_state(self, state: int, location: int, values: Mapping[str, Rational]) -> int:
        if state < 0:
            return state
        automaton = self.outline.product.automaton
        return automaton.read(state, lambda atom: holds_at(atom, location, values)).target

    def value(self, state: int, location: int, values: Mapping[str, Rational]) -> float | None:
        """None outside the component's arena."""
        nodes = (n for n in self.part.arena.nodes if n[:2] == (location, state))
        node = next((n for n in nodes if self._describes(n, values)), None)
        return None if node is None else _plottable(self.part.function(node).evaluate(values))

    def _describes(self, node: Node, values: Mapping[str, Rational]) -> bool:
        facts = (*self.outline.argument.invariants[node], *(node.cell if node.in_cell else ()))
        return all(values[n] == v for n, v in node.pinned) and all(f.holds(values) for f in facts)


def _rankings(source: Source, report: Report) -> Iterator[_Ranking]:
    for claim in properties(source.tree):
        try:
            asked = goals(claim, source.tree, source.program)
        except SpotMissing:
            continue
        finding = report.memo.findings.get(goals_fingerprint(asked))
        if not isinstance(finding, Decided) or isinstance(finding.evidence, Witness):
            continue
        outlines = [outline_of(p, g, source) for p, g in zip(finding.evidence, asked, strict=True)]
        parts = [(outline, part) for outline in outlines for part in outline.parts]
        for number, (outline, part) in enumerate(parts, 1):
            if not isinstance(part.component, Exit):
                yield _Ranking(f"{claim.name}: ranking component {number}", outline, part)


def _run(
    sampler: Sampler, steps: int, names: Sequence[str], rankings: Sequence[_Ranking]
) -> tuple[list[_Row], _Ending]:
    program = sampler.program
    rows: list[_Row] = []
    states = [0] * len(rankings)
    for location, values in sampler.run():
        if any(abs(approximate(value)) > _LARGEST for value in values.values()):
            return rows, "overflow"
        values.update({n: _rounded(v) for n, v in values.items() if v.height_bits() > _MAX_BITS})
        if location in program.loop_heads or location == program.end:
            ranks = (r.value(s, location, values) for r, s in zip(rankings, states, strict=True))
            rows.append([*(_plottable(values[name]) for name in names), *ranks])
        if location == program.end:
            return rows, "terminated"
        if len(rows) > steps:
            return rows, "running"
        states = [r.next_state(s, location, values) for r, s in zip(rankings, states, strict=True)]
    return rows, "blocked"


def _rounded(value: Rational) -> Rational:
    return Rational(*approximate(value).as_integer_ratio())


def _plottable(value: Rational) -> float | None:
    return rounded if math.isfinite(rounded := approximate(value)) else None
