"""Exit statuses."""

from enum import IntEnum

from surely.report.data import Report, Verdict


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    """A property is refuted, a certificate is not valid, or a file is not formatted."""
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    OUTPUT_CLOSED = 141


class CommandError(Exception):
    """Ends a command with a message."""

    def __init__(self, message: str, status: Exit = Exit.BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status


def status_of(report: Report) -> Exit:
    verdicts = {result.verdict for result in report.results}
    if report.bad_input:
        return Exit.BAD_INPUT
    if Verdict.REFUTED in verdicts:
        return Exit.FAILED
    return Exit.OK if verdicts == {Verdict.VERIFIED} else Exit.UNDECIDED


def worst(statuses: set[Exit]) -> Exit:
    order = (Exit.BAD_INPUT, Exit.FAILED, Exit.UNDECIDED)
    return next((status for status in order if status in statuses), Exit.OK)
