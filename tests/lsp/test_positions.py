"""Positions in each encoding, line endings, and the URIs that editors send."""

import pytest

from harness.editor import Editor
from harness.programs import OVERSHOOT, QUEUE

WIDE = """\
int 𝑥 = 0, größe = 0; spec small: G 𝑥 ≤ 4; # 🎲
größe ← 1; while 𝑥 ≤ 3 do 𝑥 ← 𝑥 + 3 od # 🎲 done
"""  # noqa: RUF001


def test_positions_are_in_utf_16_unless_the_client_asks(editor):
    assert editor.encoding == "utf-16"
    check_positions_after_wide_characters(editor)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-32"])
def test_positions_in_a_negotiated_encoding(encoding):
    with Editor(encoding=encoding) as editor:
        assert editor.encoding == encoding
        check_positions_after_wide_characters(editor)


def check_positions_after_wide_characters(editor):
    buffer = editor.checked(WIDE)
    [diagnostic] = buffer.diagnostics()
    assert buffer.text_in(diagnostic["range"]) == WIDE[WIDE.index("spec") : WIDE.index("; #")]
    hover = buffer.request("textDocument/hover", position=buffer.position("+ 3"))
    assert buffer.text_in(hover["range"]) == WIDE[WIDE.index(" do ") + 4 : WIDE.index(" od")]

    buffer.replace("+ 3", "+ 1")
    buffer.replace("done", "finished")
    buffer.replace("spec small", "spec ends: F terminated; spec small")
    buffer.save()
    assert buffer.verdicts() == {"ends": "verified", "small": "verified"}
    assert [hint["position"] for hint in buffer.hints()] == [buffer.range("finished")["end"]]

    buffer.replace(" od", " 🎲 od")
    assert [buffer.text_in(each["range"]) for each in buffer.diagnostics()] == ["🎲"]


@pytest.mark.parametrize(
    "text",
    [
        OVERSHOOT.replace("\n", "\r\n"),
        OVERSHOOT.replace("\n", "\r"),
        OVERSHOOT.replace("\n", "\f\n"),
        OVERSHOOT.replace(" = ", "\t=\xa0"),
        "# a\u2028\x85\v\n" + OVERSHOOT,
        "\ufeff" + OVERSHOOT,
    ],
    ids=["crlf", "cr", "form feed", "blanks", "other breaks", "mark"],
)
def test_lines_end_where_editors_end_them(editor, text):
    buffer = editor.checked(text)
    [diagnostic] = buffer.diagnostics()
    assert buffer.text_in(diagnostic["range"]) == "spec small: G x < 5"
    buffer.replace("x + 3", "x + 1")
    buffer.save()
    assert buffer.verdicts() == {"small": "verified"}


def test_a_position_past_the_end_is_the_end(editor):
    buffer = editor.checked(QUEUE)
    assert buffer.request("textDocument/hover", position={"line": 99, "character": 99}) is None


@pytest.mark.parametrize(
    "uri",
    [
        "file:///my%20programs/caf%C3%A9%20%231.prob",
        "file:///my programs/100%.prob",
        "file:///c%3A/Users/Some%20One/queue.prob",
        "file:///C:/Users/queue.prob",
        "file://host/share/queue.prob",
        "untitled:Untitled-1",
        "git:/project/queue.prob?%7B%22ref%22%3A%22~%22%7D",
    ],
)
def test_any_uri_works_and_is_sent_back_unchanged(editor, uri):
    buffer = editor.open(QUEUE, uri)
    assert buffer.verdicts() == {"drains": "verified"}
    buffer.replace("0.4", "0.6")
    buffer.request("surely/verify")
    assert buffer.verdicts() == {"drains": "refuted"}
    assert buffer.codes() == ["refuted"]
    assert "drains" in [each["name"] for each in buffer.request("textDocument/documentSymbol")]


def test_the_buffer_counts_and_not_the_file(editor, tmp_path):
    path = tmp_path / "queue.prob"
    path.write_text(OVERSHOOT)
    buffer = editor.open(QUEUE, path.as_uri())
    buffer.save()
    assert buffer.verdicts() == {"drains": "verified"}
