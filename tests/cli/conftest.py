import pytest

from harness import programs
from surely.cli import main


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current directory. It holds `queue.prob` and the like, from `harness.programs`."""
    for name in ("QUEUE", "COUNTDOWN", "OVERSHOOT", "STUCK", "HOLLOW", "MISTAKES", "HANGING"):
        (tmp_path / f"{name.lower()}.prob").write_text(getattr(programs, name))
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def surely(folder, capsys):
    """Runs a command line in this process, with real workers. Gives status, output and errors."""

    def surely(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return surely
