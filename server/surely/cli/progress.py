"""The progress bar. It is on standard error, and only if that is a terminal."""

import asyncio
from collections.abc import Awaitable, Iterator
from contextlib import contextmanager
from typing import Self, TypeVar

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

T = TypeVar("T")


class ProgressBar:
    """Use it with `with`. For one file it is only a spinner."""

    def __init__(self, activity: str, files: int = 1) -> None:
        console = Console(stderr=True)
        counter = (BarColumn(), MofNCompleteColumn(), "files") if files > 1 else ()
        self._bar = Progress(
            SpinnerColumn("line"),
            activity,
            *counter,
            TimeElapsedColumn(),
            console=console,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._files = self._bar.add_task("", total=files)
        self._visible = console.file.isatty() and console.is_interactive

    def __enter__(self) -> Self:
        if self._visible:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._visible:
            self._bar.stop()

    def count(self, work: Awaitable[T]) -> asyncio.Future[T]:
        """Starts the work on one file, and advances when it is done."""
        future = asyncio.ensure_future(work)
        future.add_done_callback(lambda _: self._bar.advance(self._files))
        return future

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Clears the bar while something is printed."""
        self.__exit__()
        yield
        self.__enter__()
