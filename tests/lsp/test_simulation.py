import pytest

from harness.connection import RequestError
from harness.programs import MISTAKES, QUEUE


def test_runs_follow_the_unsaved_text(manual_editor):
    buffer = manual_editor.open("int n = 9; while n > 0 do n := n - 1 od")
    buffer.replace("9", "3")
    simulation = buffer.request("surely/simulate", runs=2)
    variable, ranking = simulation["series"]
    assert variable == {"name": "n", "isRanking": False, "runs": [[3, 2, 1, 0, 0]] * 2}
    assert ranking["isRanking"]
    assert simulation["endings"] == ["terminated"] * 2


def test_the_seed_decides_the_runs(editor):
    buffer = editor.checked(QUEUE)
    first, again, other = (
        buffer.request("surely/simulate", seed=seed, steps=40)["series"] for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("text", "params", "reason"),
    [
        (MISTAKES, {}, "has no `od`"),
        (QUEUE, {"runs": 0}, "runs must be"),
        (QUEUE, {"steps": 10**9}, "steps must be"),
        (QUEUE, {"seed": "one"}, "seed must be"),
    ],
)
def test_a_refusal_gives_its_reason(manual_editor, text, params, reason):
    with pytest.raises(RequestError, match=reason):
        manual_editor.open(text).request("surely/simulate", **params)


def test_a_reason_ends_with_one_full_stop(manual_editor):
    with pytest.raises(RequestError, match=r"[^.]\.$"):
        manual_editor.open("int x; require x < x; skip").request("surely/simulate")
