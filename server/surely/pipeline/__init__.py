"""From a text to its report: the one path that the editor and the command line share."""

from surely.pipeline.rechecking import obligations_as_smtlib, recheck
from surely.pipeline.simulation import simulate
from surely.pipeline.verification import verify

__all__ = ["obligations_as_smtlib", "recheck", "simulate", "verify", "warm_up"]

_WARM_UP = "var x, y; spec G y < 1; spec F terminated; while x > 0 do x := x + [-2, 1] od"


def warm_up() -> None:
    """Pay for the grammar and the solvers' first calls before a user is waiting."""
    verify(_WARM_UP)
