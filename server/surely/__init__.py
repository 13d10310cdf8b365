"""Proves temporal properties of probabilistic programs."""

from surely.options import Options
from surely.report.data import Report, Result, Verdict

__all__ = ["Options", "Report", "Result", "Verdict", "verify"]


def verify(text: str, options: Options | None = None) -> Report:
    """Verify the text of a `.prob` or `.t2` file. A mistake in it is a diagnostic of the report.

    This runs in the calling process, so a solver can overrun the timeout a little.
    """
    # The editor's and the command line's main processes import this package, but need no solver.
    from surely import pipeline

    return pipeline.verify(text, options)
