"""What is too awkward to bring about through a server."""

import asyncio
import sys
import time

import psutil

from harness.processes import eventually, workers_of
from harness.programs import QUEUE
from surely import Options
from surely.workers import calls, pool


def verify(text, options, on_progress=None):
    async def with_pool():
        async with pool.Pool(1) as workers:
            return await calls.verify(workers, text, options, on_progress=on_progress)

    return asyncio.run(with_pool())


def test_time_for_which_the_parent_is_suspended_does_not_count(monkeypatch):
    """As after Ctrl-Z and `fg`: the clock has jumped by the time the answer is read."""
    clock = time.monotonic

    def jump(_snapshot):
        monkeypatch.setattr(time, "monotonic", lambda: clock() + 3600)

    report = verify(QUEUE, Options(), on_progress=jump)
    assert [result.verdict for result in report.results] == ["verified"]


def test_workers_left_over_from_a_burst_are_retired(monkeypatch):
    async def burst():
        async with pool.Pool(2) as workers:
            await asyncio.gather(*(calls.verify(workers, QUEUE, Options()) for _ in range(2)))
            await asyncio.to_thread(eventually, lambda: len(workers_of(psutil.Process())) == 1)
            return await calls.verify(workers, QUEUE, Options())

    monkeypatch.setattr(pool, "TRIM_SECONDS", 0.01)
    assert [result.verdict for result in asyncio.run(burst()).results] == ["verified"]


def test_a_solver_that_cannot_be_loaded_is_named(tmp_path, monkeypatch):
    (tmp_path / "z3.py").write_text("raise ImportError('libz3 is damaged')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    [diagnostic] = verify(QUEUE, Options()).diagnostics
    assert diagnostic.code == "worker-failed"
    assert "libz3 is damaged" in diagnostic.message


def test_a_python_that_has_been_removed_is_reported(tmp_path, monkeypatch):
    async def lose_python():
        async with pool.Pool(1) as workers:
            monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
            return await calls.verify(workers, QUEUE, Options())

    [diagnostic] = asyncio.run(lose_python()).diagnostics
    assert "no process could be started" in diagnostic.message
