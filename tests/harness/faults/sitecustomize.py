"""Makes real workers misbehave on cue. Python loads this first, if its folder is on `PYTHONPATH`.

The cue is a comment in the program, `# fault: NAME ARGUMENT`, where NAME is a function in `FAULTS`.
The fault strikes once, just after the first property is settled or reported as stuck so far. With
`# fault: forbid_search`, the worker dies if it solves a linear program.
"""

import ctypes
import os
import re
import signal
import sys
import time
from contextlib import nullcontext
from unittest.mock import patch

NOISE = b"Content-Length: 3\r\n\r\nnoise"
hoard = []


def hang():
    """As native code does: it keeps the interpreter's lock, so not even a thread can step in."""
    while True:
        ctypes.PyDLL(None).pause()


def wait_for(path):
    while not os.path.exists(path):
        time.sleep(0.01)


def crash():
    os._exit(70)


def bug():
    raise KeyError("planted")


def fail_to_allocate():
    bytearray(sys.maxsize // 2)


def leak(megabytes):
    for _ in range(int(megabytes) // 10):
        hoard.append(b"x" * 10 * 2**20)


def exhaust_memory():
    leak(700)
    hang()


def chatter():
    """Writes to standard output by Python, by the system and by C."""
    print(NOISE.decode(), flush=True)
    os.write(1, NOISE)
    ctypes.CDLL(None).puts(NOISE)
    ctypes.CDLL(None).fflush(None)


FAULTS = (hang, wait_for, crash, bug, fail_to_allocate, leak, exhaust_memory, chatter)


def obeying_cues(verify):
    def verify_with_faults(text, options, previous, send):
        cues = dict(re.findall(r"# fault: (\w+) ?(.*)", text))
        due = [fault for fault in FAULTS if fault.__name__ in cues]

        def progress(report):
            send(report)
            while due and any(result.settled or result.interim for result in report.results):
                fault = due.pop()
                fault(*filter(None, [cues[fault.__name__]]))

        no_search = patch("highspy.Highs.run", lambda _: crash())
        with no_search if "forbid_search" in cues else nullcontext():
            return verify(text, options, previous, progress)

    return verify_with_faults


if "surely.workers" in sys.orig_argv:
    from surely.workers import jobs

    os.write(1, NOISE)
    jobs.verify = obeying_cues(jobs.verify)
elif "lsp" in sys.orig_argv:
    signal.signal(signal.SIGUSR1, lambda *_: chatter())
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)  # To die in mid-write at a limit on file size.
