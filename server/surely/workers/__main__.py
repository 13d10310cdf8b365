"""The worker process: loads the solvers, then runs one job after another."""

import gc
import os
import pickle
import traceback
from pathlib import Path
from typing import Any, BinaryIO

from surely.workers.messages import GREETING, LENGTH, Done, Failed, Job, Progress, framed


def main() -> None:
    requests, replies = _take_pipes()
    replies.write(GREETING)
    ready = _answer(_warm_up, replies)
    while ready and (header := requests.read(LENGTH.size)):
        (length,) = LENGTH.unpack(header)
        ready = _answer(pickle.loads(requests.read(length)), replies)


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Moves the pipes off standard input and output, where native libraries could reach them."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _warm_up(_progress: object) -> int:
    from surely.pipeline import warm_up

    warm_up()
    # The search makes millions of short-lived objects, and collecting often costs a tenth of it.
    gc.freeze()
    gc.set_threshold(50_000)
    return os.getpid()


def _answer(job: Job[Any], replies: BinaryIO) -> bool:
    """Runs a job, and tells whether this process is fit for another."""

    def send(message: Progress | Done | Failed) -> None:
        data = framed(message)
        try:
            replies.write(data)
            replies.flush()
        except OSError:
            os._exit(1)  # The parent has gone.

    try:
        send(Done(job(lambda value: send(Progress(value)))))
    except MemoryError:
        send(Failed("the solver ran out of memory"))
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(frame.filename).name}:{frame.lineno}"
        send(Failed(f"internal error ({type(error).__name__} at {where}: {error})"))
    else:
        return True
    return False


if __name__ == "__main__":
    main()
