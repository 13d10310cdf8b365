"""The report: everything that the command line and the editor show, as plain picklable data.

Formulas are strings in the user's own syntax and variables. Messages are plain text, in which
`backticks` mark code.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

from surely.syntax.diagnostics import Diagnostic, Span


class Verdict(StrEnum):
    VERIFIED = "verified"
    REFUTED = "refuted"
    UNKNOWN = "unknown"
    TIMEOUT = "timeout"


@dataclass(frozen=True)
class ComponentView:
    """One component of a lexicographic certificate, as seen from one place."""

    number: int
    """Counts from 1 through the whole property."""
    function: str
    kind: Literal["strong", "lazy", "steady"]
    ranks_here: bool
    role: str
    """What it does at this place, such as "falls by 1 on average"."""


@dataclass(frozen=True)
class BlockView:
    """The components that serve one Streett pair, in lexicographic order."""

    title: str
    components: tuple[ComponentView, ...]


@dataclass(frozen=True)
class Place:
    """A node of the product: a statement, an automaton state and perhaps a case."""

    id: int
    span: Span
    """The statement, or the head of an `if`, `while` or `choose`."""
    covers: tuple[Span, ...]
    """Every statement that a step from here can run; this place answers for them."""
    is_loop: bool
    goal: str
    """The conjunct of the property that this place belongs to."""
    state: str
    """The automaton state in words, such as "waiting for `q == 0`"."""
    case: str
    """Which case of a split this is: a condition, words if it has backticks, or empty."""
    invariant: tuple[str, ...]
    """A conjunction; empty means that the proof needs no fact here."""
    blocks: tuple[BlockView, ...]
    reason: str
    """One plain sentence on why the proof works here, or on why it does not."""


@dataclass(frozen=True)
class Arrow:
    """One way from a place to another."""

    source: int
    target: int | Literal["holds", "violated", "blocked"]
    label: str
    """The guard and the probability, or empty."""
    component: int | None
    """The number of the component that ranks it."""
    unranked: bool = False


@dataclass(frozen=True)
class Graph:
    """The product with its certificate: whole for a proof, partial when the proof is stuck."""

    places: tuple[Place, ...]
    arrows: tuple[Arrow, ...]


@dataclass(frozen=True)
class RunStep:
    span: Span
    event: str
    """What happened, such as "the coin shows heads (probability 2/5), 50 times in a row"."""
    values: tuple[tuple[str, str], ...]
    """The variables that matter, after the event."""


@dataclass(frozen=True)
class Counterexample:
    kind: Literal["finite", "trap", "escape", "recurrent"]
    steps: tuple[RunStep, ...]
    """Starts with the initial values; already shortened."""
    ending: str
    """Why the property fails from the last step on."""


@dataclass(frozen=True)
class Evidence:
    """How the checker discharged the obligations."""

    by_identity: int
    by_solver: int


@dataclass(frozen=True)
class Result:
    name: str
    kind: Literal["spec", "assert", "invariant", "default"]
    """`default` is the `F terminated` of a file without a `spec`."""
    span: Span
    """The clause; for `default`, the head of the first loop, or else the first statement."""
    formula: str
    verdict: Verdict = Verdict.TIMEOUT
    settled: bool = False
    """False while work on it goes on. If that work is cut short, `timeout` is its verdict."""
    seconds: float = 0.0
    summary: str = ""
    """One or two sentences on the verdict."""
    diagnostics: tuple[Diagnostic, ...] = ()
    """The error of a refutation, the warnings of a stuck proof, or the timeout."""
    interim: tuple[Diagnostic, ...] = ()
    """Until it is settled: where the proof is stuck so far, once the quick attempts have failed."""
    graph: Graph | None = None
    counterexample: Counterexample | None = None
    evidence: Evidence | None = None


@dataclass(frozen=True)
class Loop:
    span: Span
    """The head of a `while`, or the statement that a `goto` returns to."""
    verdict: Verdict
    """The worst verdict that this loop has a part in."""
    ranking: str
    """Its ranking function: a tuple if lexicographic, with `|` between cases; empty if none."""
    invariant: str
    """An inferred invariant that can be written as an `invariant` clause, or empty."""


@dataclass(frozen=True)
class Report:
    results: tuple[Result, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()
    """About the file itself: mistakes, limits, blocked runs and unreachable code."""
    loops: tuple[Loop, ...] = ()
    bad_input: bool = False
    seconds: float = 0.0
    certificate: str | None = None
    """The text of the certificate file, if any result is `verified` or `refuted`."""
    memo: Any = field(default=None, repr=False, compare=False)
    """Lets the next run skip the search if only comments or layout have changed."""


@dataclass(frozen=True)
class Recheck:
    valid: bool
    verdicts: tuple[tuple[str, Verdict], ...]
    """The properties that the certificate settles."""
    problems: tuple[str, ...]
    """Why the certificate is not valid."""
    uncovered: tuple[str, ...] = ()
    """The properties that the certificate says nothing about."""


@dataclass(frozen=True)
class Series:
    """One quantity along each sample run, one value a step; None where it has no value."""

    name: str
    is_ranking: bool
    runs: tuple[tuple[float | None, ...], ...]


@dataclass(frozen=True)
class Simulation:
    """Sample runs. They illustrate, and never decide."""

    seed: int
    series: tuple[Series, ...]
    endings: tuple[Literal["terminated", "blocked", "running", "overflow"], ...]
    diagnostics: tuple[Diagnostic, ...] = ()
