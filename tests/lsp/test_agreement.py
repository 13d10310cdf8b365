"""The editor and the command line say the same."""

from harness import programs
from harness.processes import json_lines, run, verdicts_in

NAMES = ("QUEUE", "COUNTDOWN", "OVERSHOOT", "STUCK", "HOLLOW", "MISTAKES", "T2")
SEVERITIES = {1: "error", 2: "warning", 3: "information", 4: "hint"}


def as_the_command_prints(diagnostic):
    start = diagnostic["range"]["start"]
    return {
        "severity": SEVERITIES[diagnostic["severity"]],
        "code": diagnostic["code"],
        "line": start["line"] + 1,
        "column": start["character"] + 1,
        "message": diagnostic["message"],
    }


def test_verdicts_diagnostics_and_runs(editor, tmp_path):
    for name in NAMES:
        (tmp_path / f"{name}.prob").write_text(getattr(programs, name))
    options = ("--strategy", "str", "--degree", 1)
    lines = json_lines(run("check", "--format", "json", "--jobs", 1, *options, tmp_path).stdout)
    editor.configure(strategy="str", degree=1)
    for name in NAMES:
        buffer, line = editor.checked(getattr(programs, name)), lines[name]
        assert buffer.verdicts() == verdicts_in(line)
        for shown, printed in zip(buffer.diagnostics(), line["diagnostics"], strict=True):
            assert as_the_command_prints(shown).items() <= printed.items()
        viewed = buffer.request("surely/proof")["properties"]
        assert list(map(events, viewed)) == list(map(events, line["results"]))


def events(result):
    found = result["counterexample"]
    return found and ([step["event"] for step in found["steps"]], found["ending"])
