"""A set of workers that grows with demand and replaces those that it loses."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any, Self

from surely.workers import memory, reaper
from surely.workers.failures import WorkerError
from surely.workers.messages import Job, T
from surely.workers.spawning import spawn_python
from surely.workers.worker import Worker

OVERRUN_SECONDS = 1.0
"""How long after its timeout a job is killed. Until then it can still wind up by itself."""
CANCEL_SECONDS = 0.3
"""How long a cancelled job may go on. Most end by then, which is cheaper than a new worker."""
TRIM_SECONDS = 60.0
"""How often a worker is retired, when a burst of work has left more than one job needs."""


class Pool:
    """Use it with `async with`. It keeps `spare` workers warm, and never has more than `limit`."""

    def __init__(self, limit: int, spare: int = 0) -> None:
        self._limit, self._spare = limit, spare
        self._memory_limit_mb = memory.limit_mb()
        self._size = 0
        """Workers that are starting, idle or busy."""
        self._demand = 0
        """Jobs that wait for a worker or have one."""
        self._closed = False
        self._workers: set[Worker] = set()
        self._idle: asyncio.Queue[Worker | WorkerError] = asyncio.Queue()
        self._tasks: set[asyncio.Task[Any]] = set()

    async def __aenter__(self) -> Self:
        self._reaper = await spawn_python("-I", "-S", reaper.__file__)
        self._in_background(self._trim())
        self._grow()
        await asyncio.sleep(0)  # Lets the spare workers start before the caller gets busy.
        return self

    async def __aexit__(self, *_: object) -> None:
        self._closed = True
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await asyncio.gather(*(worker.stop() for worker in self._workers))
        self._workers.clear()
        self._tell_reaper()
        assert self._reaper.stdin
        self._reaper.stdin.close()
        await self._reaper.wait()

    async def run(
        self,
        job: Job[T],
        timeout: float,
        *,
        on_start: Callable[[], None] | None = None,
        on_progress: Callable[[Any], None] | None = None,
    ) -> T:
        """Runs a job, or raises WorkerError. Its time starts when a warm worker takes it."""
        worker = await self._acquire()
        wanted = True

        def forward(value: Any) -> None:
            if wanted and on_progress:
                on_progress(value)

        if on_start:
            on_start()
        work = self._in_background(worker.run(job, timeout + OVERRUN_SECONDS, forward))
        self._in_background(self._release(worker, work))
        try:
            await asyncio.wait([work])
        except asyncio.CancelledError:
            wanted = False
            if not work.done():
                worker.hurry(CANCEL_SECONDS)
            raise
        return work.result()

    async def _acquire(self) -> Worker:
        """Passes over workers that died while idle, but not for ever: perhaps none can start."""
        self._demand += 1
        try:
            for _ in range(self._limit):
                if (worker := await self._next_idle()).alive:
                    return worker
                self._in_background(self._retire(worker))
            return await self._next_idle()
        except BaseException:
            self._demand -= 1
            self._grow()
            raise

    async def _next_idle(self) -> Worker:
        self._grow()
        worker = await self._idle.get()
        if isinstance(worker, WorkerError):
            self._size -= 1
            raise worker
        return worker

    async def _release(self, worker: Worker, work: asyncio.Task[Any]) -> None:
        await asyncio.gather(work, return_exceptions=True)
        self._demand -= 1
        if worker.reusable:
            self._idle.put_nowait(worker)
        else:
            await self._retire(worker)

    def _grow(self) -> None:
        while not self._closed and self._size < min(self._limit, self._demand + self._spare):
            self._size += 1
            self._in_background(self._start())

    async def _trim(self) -> None:
        while True:
            await asyncio.sleep(TRIM_SECONDS)
            if not self._demand and self._idle.qsize() > self._spare + 1:
                with suppress(WorkerError):
                    await self._retire(await self._next_idle())

    async def _start(self) -> None:
        try:
            worker = Worker(await spawn_python("-m", "surely.workers"), self._memory_limit_mb)
        except OSError as error:
            self._idle.put_nowait(WorkerError(f"no process could be started: {error}"))
            return
        self._workers.add(worker)
        self._tell_reaper()
        self._in_background(self._forget_when_ended(worker))
        await worker.warm_up()
        self._idle.put_nowait(worker)

    async def _retire(self, worker: Worker) -> None:
        """Another takes its place if there is need."""
        await worker.stop()
        self._size -= 1
        self._grow()

    async def _forget_when_ended(self, worker: Worker) -> None:
        """The system may give the process id to someone else, whom the reaper must not kill."""
        await worker.ended()
        self._workers.discard(worker)
        self._tell_reaper()

    def _tell_reaper(self) -> None:
        pipe = self._reaper.stdin
        if pipe and not pipe.is_closing():
            pids = " ".join(str(each.pid) for each in self._workers)
            pipe.write(f"{pids}\n".encode())

    def _in_background(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task
