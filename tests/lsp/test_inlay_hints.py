import re

from harness.programs import OVERSHOOT

TWO_LOOPS = """\
int a, b;
while a > 0 do  # First.
  a := a - 1
od;
while b < 10 do
  b := b + 1
od
"""


def test_each_loop_head_ends_with_its_ranking_function(editor):
    buffer = editor.checked(TWO_LOOPS)
    first, second = buffer.hints()
    assert first["position"] == buffer.range("# First.")["end"]
    assert second["position"] == buffer.range("while b < 10 do")["end"]
    assert re.findall("[a-z]+", first["label"]) == ["rank", "a"]
    assert re.findall("[a-z]+", second["label"]) == ["rank", "b"]
    editor.wait(lambda: editor.params_of("workspace/inlayHint/refresh"))


def test_only_those_in_the_range_are_sent(editor):
    buffer = editor.checked(TWO_LOOPS)
    hints = buffer.request("textDocument/inlayHint", range=buffer.range("while b < 10 do\n"))
    assert [hint["position"]["line"] for hint in hints] == [4]


def test_a_refutation_has_none(editor):
    assert editor.checked(OVERSHOOT).hints() == []
