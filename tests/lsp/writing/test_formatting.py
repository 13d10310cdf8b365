import pytest


def edits_for(buffer):
    return buffer.request("textDocument/formatting", options={"tabSize": 8, "insertSpaces": False})


@pytest.mark.parametrize("line_break", ["\n", "\r\n"])
def test_formatting_keeps_comments_and_has_nothing_to_do_a_second_time(manual_editor, line_break):
    written = ["int n;", "while n>0 do # down", "n:=n-1 od # 😀"]
    formatted = ["int n;", "while n > 0 do  # down", "  n := n - 1", "od  # 😀", ""]
    buffer = manual_editor.open(line_break.join(written))
    buffer.apply(edits_for(buffer))
    assert buffer.text == line_break.join(formatted)
    assert edits_for(buffer) == []


def test_a_file_with_a_syntax_error_is_left_alone(manual_editor):
    assert edits_for(manual_editor.open("while n>0 do n:=n-1")) == []
