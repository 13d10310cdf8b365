"""The parent's handle on one worker process."""

import asyncio
import math
import os
import pickle
import signal
import time
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any

from surely.workers import memory
from surely.workers.failures import DeadlineError, WorkerError
from surely.workers.messages import GREETING, LENGTH, Done, Failed, Job, Progress, T, framed
from surely.workers.reaper import KILL

START_SECONDS = 120.0
"""Generous, since a first start may compile every module under the eye of a virus scanner."""
WATCH_SECONDS = 0.05
LONGEST_WATCH_SECONDS = 0.5
"""If one look takes longer, this process was suspended, and an answer may be waiting unread."""
BLOATED_MB = 400
"""A worker that keeps more than this after a job is replaced."""


class Worker:
    def __init__(self, process: asyncio.subprocess.Process, memory_limit_mb: int) -> None:
        assert process.stdin and process.stdout
        self._process = process
        self._requests, self._replies = process.stdin, process.stdout
        self._memory_limit_mb = memory_limit_mb
        self._seconds_left = math.inf
        self._failure: WorkerError | None = None
        self.pid = process.pid

    @property
    def alive(self) -> bool:
        ended = self._process.returncode is not None or self._replies.at_eof()
        return self._failure is None and not ended

    @property
    def reusable(self) -> bool:
        return self.alive and memory.used_mb(self.pid) < BLOATED_MB

    async def warm_up(self) -> None:
        """Waits until the solvers are loaded. If that fails, `run` will say why."""

        async def exchange() -> int:
            await self._replies.readuntil(GREETING)
            return int(await self._answer(None))

        try:
            # In a virtual environment on Windows, the process that we started is only a launcher.
            self.pid = await self._watched(exchange(), START_SECONDS)
        except WorkerError as error:
            self._failure = WorkerError(f"the solvers could not be loaded: {error}")

    async def run(
        self, job: Job[T], seconds: float, on_progress: Callable[[Any], None] | None
    ) -> T:
        """Raises WorkerError if there is no answer; the worker is then of no more use."""
        if self._failure:
            raise self._failure
        self._requests.write(framed(job))
        answer: T = await self._watched(self._answer(on_progress), seconds)
        return answer

    def hurry(self, seconds: float) -> None:
        """Leaves the current job at most this long."""
        self._seconds_left = min(self._seconds_left, seconds)

    async def stop(self) -> None:
        if self._process.returncode is None:
            # Not `Process.kill`, which may reap the process behind the event loop's back.
            with suppress(OSError):
                os.kill(self._process.pid, KILL)
        self._requests.close()
        await self._replies.read()  # A process counts as ended only once its pipes are drained.
        await self.ended()

    async def ended(self) -> None:
        await self._process.wait()

    async def _answer(self, on_progress: Callable[[Any], None] | None) -> Any:
        while True:
            (length,) = LENGTH.unpack(await self._replies.readexactly(LENGTH.size))
            match pickle.loads(await self._replies.readexactly(length)):
                case Progress(value) if on_progress:
                    on_progress(value)
                case Done(value):
                    return value
                case Failed(reason):
                    raise WorkerError(reason)

    async def _watched(self, exchange: Coroutine[Any, Any, T], seconds: float) -> T:
        """Awaits an exchange for as long as the worker keeps within its time and memory."""
        self._seconds_left = seconds
        self._failure = WorkerError("the worker was interrupted")  # Until it has answered.
        task = asyncio.create_task(exchange)
        try:
            await self._watch(task)
            answer = task.result()
        except (asyncio.IncompleteReadError, asyncio.LimitOverrunError, OSError):
            raise WorkerError(await self._cause_of_death()) from None
        finally:
            task.cancel()
            await asyncio.wait([task])
        self._failure = None
        return answer

    async def _watch(self, task: asyncio.Task[Any]) -> None:
        while not task.done():
            self._enforce_limits()
            started = time.monotonic()
            await asyncio.wait([task], timeout=WATCH_SECONDS)
            self._seconds_left -= min(time.monotonic() - started, LONGEST_WATCH_SECONDS)

    def _enforce_limits(self) -> None:
        if self._seconds_left < 0:
            raise DeadlineError("the time ran out")
        if memory.used_mb(self.pid) > self._memory_limit_mb:
            raise WorkerError(
                f"the solver needed more memory than the limit of {self._memory_limit_mb:,} MB "
                f"(`{memory.LIMIT_VARIABLE}` sets it)"
            )

    async def _cause_of_death(self) -> str:
        with suppress(TimeoutError):
            await asyncio.wait_for(self.ended(), 1)
        status = self._process.returncode
        if status is not None and -status in set(signal.Signals):
            return f"the solver's process was killed by {signal.Signals(-status).name}"
        return f"the solver's process ended unexpectedly, with status {status}"
