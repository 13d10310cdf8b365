"""How a job can end without an answer."""


class WorkerError(Exception):
    """The worker died, failed or was stopped. The message is a clause for the user."""


class DeadlineError(WorkerError):
    """The job overran its time, and its worker was killed."""
