"""What one run remembers for the next, so that new comments or layout cost no search."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from hashlib import sha256

from surely.model.program import Program
from surely.model.properties import Goal
from surely.options import Options
from surely.report.findings import Finding
from surely.search.survey import Survey


@dataclass
class Memo:
    subject: str
    """A fingerprint of the program and of the options that steer the search."""
    findings: dict[str, Finding] = field(default_factory=dict)
    """By the fingerprint of each property's goals."""
    idle_triggers: dict[str, tuple[int, ...]] = field(default_factory=dict)
    """By the text of each formula."""
    survey: Survey | None = None

    @staticmethod
    def about(program: Program, options: Options) -> "Memo":
        return Memo(_fingerprint((program, options.strategy, options.solver, options.degree)))


def goals_fingerprint(goals: Sequence[Goal]) -> str:
    return _fingerprint([goal.automaton for goal in goals])


def _fingerprint(subject: object) -> str:
    return sha256(repr(subject).encode(errors="backslashreplace")).hexdigest()
