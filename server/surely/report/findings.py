"""What was found about one property. It holds no span, so it outlives a change of layout."""

from dataclasses import dataclass

from surely.proof.certificate import Evidence, Proof
from surely.proof.checker import Checked
from surely.search.diagnosis import Defeat


@dataclass(frozen=True)
class Decided:
    evidence: Evidence
    checked: Checked


@dataclass(frozen=True)
class Stuck:
    goal: int
    draft: Proof
    """As much of a proof of that goal as there is."""
    defeats: tuple[Defeat, ...] = ()
    requirement: str = ""
    """A `require` condition under which the whole property was verified."""
    rejections: tuple[str, ...] = ()
    """Why the checker turned down what the search offered it."""


@dataclass(frozen=True)
class Unsupported:
    reason: str


Finding = Decided | Stuck | Unsupported
