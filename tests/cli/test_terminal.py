"""What shows at a terminal, and what happens when the terminal or the pipe goes away."""

import os
import re
import signal
import subprocess
from contextlib import suppress

import psutil
import pytest
from rich.cells import cell_len
from rich.text import Text

from harness.connection import PATIENCE_SECONDS
from harness.processes import ENVIRONMENT, FAULTY_ENVIRONMENT, SURELY, eventually, has_ended
from surely.cli.layout import Hanging, Underlined
from surely.cli.terminal import Terminal

pty = pytest.importorskip("pty")
ESCAPE = re.compile(r"\x1b\[[\d;?]*[A-Za-z]")


def at_a_terminal(*arguments, columns):
    screen, device = pty.openpty()
    environment = {**ENVIRONMENT, "TERM": "xterm", "COLUMNS": str(columns)}
    with subprocess.Popen([*SURELY, *arguments], stdout=device, stderr=device, env=environment):
        os.close(device)
        chunks = []
        with suppress(OSError):  # Linux tells the end of the output by an error.
            while chunk := os.read(screen, 4096):
                chunks.append(chunk)
    os.close(screen)
    return b"".join(chunks).decode()


def test_colours_a_progress_bar_and_lines_that_fit(folder):
    files = ("queue.prob", "hollow.prob", "overshoot.prob", "mistakes.prob")
    shown = at_a_terminal("check", "--jobs", "1", *files, columns=50)
    assert "\x1b[1;32mverified" in shown
    assert "\x1b[1;31mrefuted" in shown
    assert re.search(r"Checking .* 0/4 files", ESCAPE.sub("", shown))
    assert shown.rindex("\x1b[?25h") > shown.rindex("\x1b[?25l")  # The cursor is back.
    rows = re.split("[\r\n]", ESCAPE.sub("", shown))
    assert max(map(cell_len, rows)) <= 50


def test_wrapping_indents_and_keeps_code_together():
    line = Hanging("  note: ", Text("this step is not ranked when `n >= 2` holds  → n = 2"))
    assert [row.plain.rstrip() for row in line.rows(40)] == [
        "  note: this step is not ranked when",
        "        `n >= 2` holds  → n = 2",
    ]


@pytest.mark.parametrize("before", ["", "x := ", "変数 := ", "a + " * 50, "変 + " * 50])
def test_marks_stay_under_their_text_in_a_long_line(before):
    source, marks = (row.plain for row in Underlined(7, before, "HERE", " + b" * 50, "").rows(40))
    assert cell_len(source) <= 40
    assert marks[cell_len(source[: source.index("HERE")]) :] == "^^^^"


def test_a_file_cannot_control_the_terminal(capsys):
    Terminal().show([Text("a\x1b[2Jb\u202ec [red]d")])
    assert capsys.readouterr().out == "a [2Jb c [red]d\n"


def test_a_closed_pipe_ends_the_command_quietly(folder):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*SURELY, "check", "missing"], stdout=writer, stderr=subprocess.PIPE, env=ENVIRONMENT
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_not_taken_for_a_refutation(folder):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*SURELY, "check", "missing"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (2, b"surely check: error: no space left on device\n")


def test_ctrl_c_ends_the_command_and_its_workers_quietly(folder):
    files = ("queue.prob", "hanging.prob", "hanging.prob")
    with subprocess.Popen(
        [*SURELY, "check", "--jobs", "1", "--timeout", "3600", *files],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=FAULTY_ENVIRONMENT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"verified" in process.stdout.readline()
        children = psutil.Process(process.pid).children()
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=PATIENCE_SECONDS)
    assert (process.returncode, errors) == (130, b"")
    assert children
    assert eventually(lambda: all(map(has_ended, children)))
