"""The pipeline's entries, as a worker runs them.

The parent imports this module to name a job, so each job imports the pipeline only when it runs.
For the same reason a report's memo, which holds the solvers' objects, travels as bytes.
"""

import pickle
from collections.abc import Callable
from dataclasses import replace

from surely.options import Options
from surely.report.data import Recheck, Report, Result, Simulation


def verify(
    text: str, options: Options, previous: Report | None, send: Callable[[Report], None]
) -> Report:
    """Each snapshot that it sends holds only the results that are new, since graphs are large."""
    from surely import pipeline

    sent: dict[str, Result] = {}

    def send_news(snapshot: Report) -> None:
        news = {each.name: each for each in snapshot.results if sent.get(each.name) is not each}
        sent.update(news)
        send(replace(snapshot, results=tuple(news.values()), memo=None))

    report = pipeline.verify(text, options, previous=_unsealed(previous), on_progress=send_news)
    return _sealed(report)


def simulate(
    text: str,
    options: Options,
    previous: Report | None,
    _send: object,
    *,
    runs: int,
    steps: int,
    seed: int,
) -> Simulation:
    from surely import pipeline

    return pipeline.simulate(
        text, options, runs=runs, steps=steps, seed=seed, previous=_unsealed(previous)
    )


def recheck(text: str, certificate: str, _send: object) -> Recheck:
    from surely import pipeline

    return pipeline.recheck(text, certificate)


def obligations(text: str, certificate: str, _send: object) -> str | ValueError:
    from surely import pipeline

    try:
        return pipeline.obligations_as_smtlib(text, certificate)
    except ValueError as error:
        return ValueError(str(error))


def _sealed(report: Report) -> Report:
    try:
        return replace(report, memo=pickle.dumps(report.memo))
    except RecursionError:
        return replace(report, memo=None)  # A memo only saves time.


def _unsealed(report: Report | None) -> Report | None:
    if report is None or report.memo is None:
        return report
    return replace(report, memo=pickle.loads(report.memo))
