"""Past a limit the refusal names it. Running out of the time or memory allowed here would not."""

import pytest

from harness.processes import ENVIRONMENT, json_lines, run
from harness.programs import QUEUE

NAMES = [f"x{number}" for number in range(60)]
HEADER = f"var {', '.join(NAMES)};\n"
PAIRS = list(zip(NAMES[::2], NAMES[1::2], strict=True))
PAST_A_LIMIT = {
    "size": ("# Padding.\n" * 100_000, "1,000,000 characters"),
    "bytes": ("# Padding.\n" * 400_000, "1,000,000 characters"),
    "nesting": ("while * do " * 2000 + "skip" + " od" * 2000, "1,000 levels"),
    "digits": ("x0 := 9^9^9^9", "1,000 digits"),
    "degree": ("x0 := (x0 + x1 + 1)^1000000", "limit of 64"),
    "terms": ("assert (x0 + x1 + x2 + x3 + 1)^60 > 0", "terms"),
    "pieces": (f"assert {' + '.join(f'abs({name})' for name in NAMES)} > 1", "`abs`"),
    "cases": (
        f"while {' and '.join(f'({a} > 0 or {b} > 0)' for a, b in PAIRS)} do x0 := x0 - 1 od",
        "cases of the guards",
    ),
    "operators": (f"spec {'X ' * 30} x0 > 0; skip", "temporal operators"),
    "lookahead": (f"spec F (x0 > 0 and {'X ' * 22} x1 > 0); skip", "operators"),
    "untils": (f"spec {' U '.join(f'{name} > 0' for name in NAMES[:23])}; skip", "operators"),
    "automaton": (
        f"spec {' or '.join(f'G {name} > 0' for name in NAMES[:10])}; while true do skip od",
        "automaton",
    ),
}


def test_each_refusal_names_its_limit(tmp_path):
    for name, (text, _) in PAST_A_LIMIT.items():
        (tmp_path / f"{name}.prob").write_text(HEADER + text)
    capped = {**ENVIRONMENT, "SURELY_MEMORY_MB": "300"}
    done = run("check", "--format", "json", "--timeout", 15, "--jobs", 1, tmp_path, env=capped)
    refusals = json_lines(done.stdout)
    for name, (_, limit) in PAST_A_LIMIT.items():
        [diagnostic] = refusals[name]["diagnostics"]
        assert (name, diagnostic["severity"], diagnostic["code"]) == (name, "error", "limit")
        assert limit in diagnostic["message"]
        assert refusals[name]["results"] == []


@pytest.mark.parametrize("trigger", ["save", "type"])
def test_typing_a_huge_power_does_not_freeze_the_editor(editor, trigger):
    editor.configure(trigger=trigger)
    buffer = editor.open("var x, y;\nx := \n")
    for character in "(x + y + 1)^1000000":
        buffer.set_text(f"{buffer.text[:-1]}{character}\n")
        buffer.save()
        buffer.hover("x :=")
    assert buffer.codes() == ["limit"]
    assert editor.open(QUEUE).verdicts() == {"drains": "verified"}


def test_a_limit_met_in_a_worker_shows_in_the_editor(editor):
    buffer = editor.checked(HEADER + PAST_A_LIMIT["terms"][0])
    assert buffer.status()["state"] == "invalid"
    [diagnostic] = buffer.diagnostics()
    assert diagnostic["code"] == "limit"
    assert "^60" in buffer.text_in(diagnostic["range"])
