import json

import pytest

from harness.processes import ENVIRONMENT, json_lines, run, verdicts_in
from harness.programs import OVERSHOOT, QUEUE, T2
from surely.cli.exits import status_of, worst
from surely.report.data import Report, Result, Verdict
from surely.syntax.diagnostics import Span

WEAK = ("--strategy", "str", "--degree", 1, "--jobs", 1)


def test_text_reads_like_a_compilers(surely):
    names = ("queue", "overshoot", "stuck", "hollow", "mistakes")
    status, output, errors = surely("check", *WEAK, *(f"{name}.prob" for name in names))
    assert (status, errors) == (2, "")
    assert "\x1b" not in output
    position = 0
    for expected in [
        "queue.prob:2:1: verified: drains (",
        "   2 | spec drains: G F q == 0;\n     | ^^^^^^^^^^^^^^^^^^^^^^^",
        "Loop on line 3, waiting for `q == 0`",
        "    invariant    q >= 0",
        "    component 1  ",
        "checked exactly",
        "overshoot.prob:2:1: refuted: small (",
        "x = 0\n",
        "line 4  `x := x + 3`",
        "x = 6\n",
        "stuck.prob:2:1: unknown: ends (",
        "stuck.prob:3:1: warning: ",
        "note, line 2: ",
        "hollow.prob:4:3: warning: ",
        "[all-blocked]",
        "mistakes.prob:3:5: error: ",
        "   3 |   x = x + 1\n     |     ^\n  help: Change to `:=`",
        "5 files in ",
        "2 verified, 1 refuted, 1 unknown, 1 file with errors\n",
    ]:
        position = output.index(expected, position)
    assert "[refuted]" not in output  # The run is told once.


def test_json_has_one_line_a_file_in_the_order_given(surely):
    paths = ["./hollow.prob", "overshoot.prob", "missing.prob", "mistakes.prob", "queue.prob"]
    status, output, errors = surely("check", "--format", "json", "--jobs", 2, *paths)
    assert (status, errors) == (2, "")
    hollow, overshoot, missing, mistakes, queue = lines = list(map(json.loads, output.splitlines()))
    assert [line["file"] for line in lines] == paths
    assert (verdicts_in(queue), queue["diagnostics"]) == ({"drains": "verified"}, [])
    assert queue["seconds"] >= queue["results"][0]["seconds"] > 0
    blocking = {"severity": "warning", "code": "may-block", "line": 4, "column": 3}
    assert any(blocking.items() <= each.items() for each in hollow["diagnostics"])
    assert verdicts_in(overshoot) == {"small": "refuted"}
    assert [(d["code"], d["property"]) for d in overshoot["diagnostics"]] == [("refuted", "small")]
    assert overshoot["results"][0]["counterexample"]["steps"][-1]["values"] == {"x": "6"}
    assert [each["code"] for each in missing["diagnostics"]] == ["unreadable"]
    assert [(each["line"], each["column"]) for each in mistakes["diagnostics"]] == [(2, 1), (3, 5)]
    assert missing["results"] == mistakes["results"] == []


def test_a_folder_of_files_as_people_save_them(surely, folder):
    commented = f"# Größe\n{QUEUE}"
    files = {
        "a mark.prob": commented.encode("utf-8-sig"),
        "b/legacy.PROB": commented.encode("cp1252"),
        "b/wide é.prob": commented.replace("\n", "\r\n").encode("utf-16"),
        "c/d/transitions.t2": T2.encode(),
        ".hidden/skipped.prob": b"od",
        "notes.txt": b"od",
    }
    for name, data in files.items():
        (path := folder / "my programs" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    status, output, _ = surely("check", "--format", "json", "--jobs", 1, "my programs")
    assert status == 0
    assert list(json_lines(output)) == ["a mark", "legacy", "wide é", "transitions"]


def test_standard_input_and_an_ascii_terminal():
    ascii_only = {**ENVIRONMENT, "PYTHONIOENCODING": "ascii"}
    done = run("check", "-", input=OVERSHOOT, env=ascii_only)
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.startswith("-:2:1: refuted: small")
    assert "> x = 6" in done.stdout


def test_a_timeout_exits_with_3_and_writes_no_certificate(surely, folder):
    status, output, errors = surely("check", "--timeout", 1e-6, "--certificate", "c", "queue.prob")
    assert status == 3
    assert output.startswith("queue.prob:2:1: timeout: drains")
    assert "no certificate" in errors
    assert not (folder / "c").exists()


@pytest.mark.parametrize(
    ("files", "status"),
    [
        (["verified verified", "verified"], 0),
        (["verified unknown"], 3),
        (["verified", "timeout"], 3),
        (["verified", ""], 3),
        (["unknown refuted"], 1),
        (["timeout", "refuted", "verified"], 1),
        (["refuted", "bad", "unknown"], 2),
    ],
)
def test_the_exit_status(files, status):
    def report(verdicts):
        if verdicts == "bad":
            return Report(bad_input=True)
        return Report(
            tuple(Result("", "spec", Span(0, 0), "", Verdict(v)) for v in verdicts.split())
        )

    assert worst({status_of(report(each)) for each in files}) == status


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "required: COMMAND"),
        ("check", "required: PATH"),
        ("check --timeout 0 queue.prob", "a positive number of seconds"),
        ("check --timeout nan queue.prob", "a positive number of seconds"),
        ("check --jobs 0 queue.prob", "a positive whole number"),
        ("check --degree 4 queue.prob", "invalid choice"),
        ("check --certificate c queue.prob stuck.prob", "takes one program"),
        ("check --certificate ./queue.prob queue.prob", "would overwrite an input"),
        ("recheck queue.prob missing.json", "cannot read missing.json"),
        ("recheck mistakes.prob queue.prob", "has no `od`"),
        ("simulate --runs 0 queue.prob", "runs must be"),
        ("simulate .", "is a folder"),
    ],
)
def test_a_bad_command_line_exits_with_2(surely, arguments, message):
    status, output, errors = surely(*arguments.split())
    assert (status, output) == (2, "")
    assert message in errors


def test_a_bad_memory_limit_is_named(surely, monkeypatch):
    monkeypatch.setenv("SURELY_MEMORY_MB", "2G")
    status, _, errors = surely("check", "queue.prob")
    assert status == 2
    assert "SURELY_MEMORY_MB must be" in errors


def test_a_closed_standard_input_is_bad_input(surely, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    status, output, _ = surely("check", "-")
    assert status == 2
    assert "standard input is closed" in output


def test_an_empty_folder_is_bad_input(surely, folder):
    (folder / "empty").mkdir()
    status, output, _ = surely("check", "empty")
    assert status == 2
    assert output.startswith("empty: error: there is no `.prob` or `.t2` file")
