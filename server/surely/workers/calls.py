"""The pipeline's entries, as the command line and the editor call them."""

import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import partial

from surely.options import Options
from surely.report.data import Recheck, Report, Result, Simulation, Verdict
from surely.syntax.diagnostics import Diagnostic, Severity, Span
from surely.workers import jobs
from surely.workers.failures import DeadlineError, WorkerError
from surely.workers.pool import Pool

MAX_RUNS = 100
MAX_STEPS = 10_000


@dataclass(frozen=True)
class Sampling:
    """Which sample runs to simulate."""

    runs: int = 8
    steps: int = 200
    seed: int = 0

    def __post_init__(self) -> None:
        for name, most in (("runs", MAX_RUNS), ("steps", MAX_STEPS)):
            value = getattr(self, name)
            if type(value) is not int or not 1 <= value <= most:
                raise ValueError(f"{name} must be a whole number from 1 to {most:,}, not {value!r}")
        if type(self.seed) is not int:
            raise ValueError(f"seed must be a whole number, not {self.seed!r}")


async def verify(
    pool: Pool,
    text: str,
    options: Options,
    *,
    previous: Report | None = None,
    on_progress: Callable[[Report], None] | None = None,
) -> Report:
    """Always gives a report: if the worker is lost, what it had settled, and why it stopped."""
    latest, started = Report(), time.perf_counter()

    def start() -> None:
        nonlocal started
        started = time.perf_counter()

    def keep(news: Report) -> None:
        nonlocal latest
        results = {each.name: each for each in (*latest.results, *news.results)}
        latest = replace(news, results=tuple(results.values()))
        if on_progress:
            on_progress(latest)

    job = partial(jobs.verify, text, options, previous)
    try:
        report = await pool.run(job, options.timeout, on_start=start, on_progress=keep)
    except WorkerError as error:
        report = _cut_short(latest, error, time.perf_counter() - started)
    return replace(report, seconds=time.perf_counter() - started)


async def simulate(
    pool: Pool, text: str, options: Options, sampling: Sampling, previous: Report | None = None
) -> Simulation:
    job = partial(jobs.simulate, text, options, previous, **asdict(sampling))
    # The search for a ranking function may use up the timeout before the first run is drawn.
    return await pool.run(job, 2 * options.timeout)


async def recheck(pool: Pool, text: str, certificate: str, timeout: float) -> Recheck:
    return await pool.run(partial(jobs.recheck, text, certificate), timeout)


async def obligations_as_smtlib(pool: Pool, text: str, certificate: str, timeout: float) -> str:
    """Raises ValueError for a bad program or certificate."""
    answer = await pool.run(partial(jobs.obligations, text, certificate), timeout)
    if isinstance(answer, ValueError):
        raise answer
    return answer


def _cut_short(snapshot: Report, error: WorkerError, seconds: float) -> Report:
    timed_out = isinstance(error, DeadlineError)

    def warning(span: Span, subject: str) -> Diagnostic:
        code = "timeout" if timed_out else "worker-failed"
        return Diagnostic(Severity.WARNING, code, span, f"{subject} was not decided: {error}")

    def settle(result: Result) -> Result:
        if result.settled:
            return result
        if not timed_out:  # Otherwise the snapshot already says what there is to say.
            result = replace(
                result,
                verdict=Verdict.UNKNOWN,
                summary=f"Not decided: {error}.",
                diagnostics=(warning(result.span, f"`{result.name}`"),),
            )
        return replace(result, settled=True, seconds=seconds, interim=())

    if not snapshot.results:
        return replace(
            snapshot, diagnostics=(*snapshot.diagnostics, warning(Span(0, 0), "this file"))
        )
    loops = tuple(
        replace(loop, verdict=Verdict.UNKNOWN)
        if loop.verdict is Verdict.TIMEOUT and not timed_out
        else loop
        for loop in snapshot.loops
    )
    return replace(snapshot, results=tuple(map(settle, snapshot.results)), loops=loops)
