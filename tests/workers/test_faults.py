"""Workers that misbehave under a real server. `harness/faults` tells how they are made to."""

import signal

import pytest

from harness.processes import eventually, has_ended, workers_of
from harness.programs import COUNTDOWN, HANGING, QUEUE, with_fault
from surely.workers.memory import used_mb
from surely.workers.worker import BLOATED_MB


def assert_the_next_save_works(buffer):
    buffer.set_text(COUNTDOWN.replace("n = 3", "n = 4"))
    buffer.save()
    assert buffer.verdicts() == {"ends": "verified", "natural": "verified"}
    assert buffer.diagnostics() == []


@pytest.mark.parametrize(
    ("cue", "cause"),
    [
        ("crash", "ended unexpectedly, with status 70"),
        ("bug", "internal error (KeyError at sitecustomize.py:"),
        ("fail_to_allocate", "ran out of memory"),
        ("exhaust_memory", "more memory than the limit of 650 MB"),
    ],
)
def test_a_lost_worker_costs_only_the_open_properties(editor, cue, cause):
    buffer = editor.open(with_fault(cue))
    assert sorted(buffer.verdicts().values()) == ["unknown", "verified"]
    [diagnostic] = buffer.diagnostics()
    assert diagnostic["code"] == "worker-failed"
    assert cause in diagnostic["message"]
    assert buffer.text_in(diagnostic["range"]).startswith("spec ")
    assert_the_next_save_works(buffer)


def test_workers_that_are_killed_busy_or_idle(editor):
    buffer = editor.open(HANGING)
    buffer.first_verdict()
    for worker in workers_of(editor.process):
        worker.kill()
    assert sorted(buffer.verdicts().values()) == ["unknown", "verified"]
    assert "killed by SIGKILL" in buffer.diagnostics()[0]["message"]
    assert_the_next_save_works(buffer)


def test_the_deadline_holds_when_a_solver_ignores_it(editor):
    editor.configure(timeout=1)
    buffer = editor.open(HANGING)
    assert "timeout" in buffer.verdicts().values()
    assert set(buffer.codes()) == {"timeout"}
    editor.configure()
    assert_the_next_save_works(buffer)


def test_a_cancelled_solver_that_goes_on_is_killed(editor):
    editor.configure(timeout=3600)
    buffer = editor.open(HANGING)
    buffer.first_verdict()
    workers = workers_of(editor.process)
    buffer.close()
    assert eventually(lambda: any(map(has_ended, workers)))


def test_a_worker_that_keeps_too_much_memory_is_replaced(editor):
    def none_is_bloated():
        return all(used_mb(each.pid) < BLOATED_MB for each in workers_of(editor.process))

    assert set(editor.open(with_fault(f"leak {BLOATED_MB}")).verdicts().values()) == {"verified"}
    assert eventually(none_is_bloated)


def test_native_code_cannot_write_into_the_protocol_stream(editor):
    """The connection fails at the first stray byte."""
    assert set(editor.open(with_fault("chatter")).verdicts().values()) == {"verified"}
    editor.process.send_signal(signal.SIGUSR1)  # The server's own process chatters too.
    assert editor.open(QUEUE).verdicts() == {"drains": "verified"}
