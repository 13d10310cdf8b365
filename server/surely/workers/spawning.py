"""Starts Python processes that behave the same wherever the user happens to be."""

import asyncio
import os
import subprocess
import sys
from pathlib import Path

_FIXED_ENVIRONMENT = {
    # The order of a set decides the order of the search, and so the certificate.
    "PYTHONHASHSEED": "0",
    "MKL_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}


async def spawn_python(*arguments: str) -> asyncio.subprocess.Process:
    """The process has pipes for input and output, and Ctrl-C at the terminal does not reach it."""
    return await asyncio.create_subprocess_exec(
        sys.executable,
        "-P",
        *arguments,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # Not the user's directory: Z3 looks for its shared library in the current one.
        cwd=Path(__file__).parent,
        env={**os.environ, **_FIXED_ENVIRONMENT, "PYTHONPATH": _python_path()},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _python_path() -> str:
    """The user's `PYTHONPATH`, without the entries that mean "wherever I am"."""
    entries = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    return os.pathsep.join(os.path.abspath(each) for each in entries if Path(each) != Path())
