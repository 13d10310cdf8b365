import pytest

from harness.programs import QUEUE


@pytest.mark.parametrize("head", ["while true", "while (true)", "while true invariant q >= -5"])
def test_the_inferred_invariant_is_inserted_and_then_verified(editor, head):
    buffer = editor.checked(QUEUE.replace("while true", head))
    assert buffer.fixes("q + 1") == {}
    buffer.apply(buffer.fixes("while")["Insert the inferred invariant `q >= 0`"])
    assert f"{head} invariant q >= 0 do\n" in buffer.text
    buffer.save()
    verdicts = buffer.verdicts()
    assert set(verdicts.values()) == {"verified"}
    assert len(verdicts) == 1 + buffer.text.count("invariant")
    assert buffer.fixes("while") == {}


def test_a_suggested_require_makes_the_proof_go_through(editor):
    editor.configure(strategy="stab", degree=1)
    buffer = editor.open("var x, d;\nrequire d > 0;\nwhile x > 0 do x := x - d od")
    assert buffer.verdicts() == {"terminates": "unknown"}
    [edits] = (edits for title, edits in buffer.fixes("while").items() if "require" in title)
    buffer.apply(edits)
    buffer.save()
    assert buffer.verdicts() == {"terminates": "verified"}


def test_other_kinds_of_action_are_not_answered_with_fixes(editor):
    buffer = editor.checked(QUEUE)
    context = {"diagnostics": [], "only": ["refactor"]}
    where = buffer.range("while")
    assert buffer.request("textDocument/codeAction", range=where, context=context) == []
