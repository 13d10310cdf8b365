"""Files as people save them mean what the clean ones do."""

import unicodedata

import pytest

from surely.syntax.decoding import decode
from syntax.support import COUNTDOWN_T2, errors_of, program_of, shape, source

CLEAN = """\
# Größe, in €
var größe, x1;
spec G (größe != 0 -> F not x1 >= 1 and true);
while größe <= 2 do
  größe := größe - 2*x1^2 + [0, -infty, infty]
od
"""
RETYPINGS = [
    {"\n": "\r\n"},
    {"\n": "\r"},
    {"  ": "\t", "\nwhile": "\n\fwhile"},
    {" ": "\u00a0"},
    {" ": "\u202f\u200b"},
    {"# ": "\ufeff# ", "od\n": "od\x1a"},
    {"!=": "≠", ">=": "≥", "<=": "≤", " - ": " \u2212 ", ":=": "←"},
    {"G (": "□(", "F ": "◇", "not": "¬", "and": "∧", "->": "→", "infty": "∞"},
    {"*": "\u00d7", "^2": "²", "x1;": "x₁;"},
    {";": "\uff1b", ":=": "\uff1a\uff1d", "(": "\uff08"},
    {"größe,": unicodedata.normalize("NFD", "größe,"), "!=": unicodedata.normalize("NFD", "≠")},
]


@pytest.mark.parametrize("changes", RETYPINGS)
def test_retyped(changes):
    text = CLEAN
    for plain, fancy in changes.items():
        text = text.replace(plain, fancy)
    assert shape(program_of(text)) == shape(program_of(CLEAN))


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", [CLEAN, COUNTDOWN_T2, "# 一个队列 😀\nskip"], ids=len)
def test_unicode_encodings(text, encoding, mark):
    decoded = decode((mark + text).encode(encoding))
    assert (decoded.text, decoded.diagnostics) == (text, ())


@pytest.mark.parametrize(
    ("comment", "encoding"), [("Größe", "cp850"), ("очередь", "cp1251"), ("表示", "shift_jis")]
)
def test_a_code_page_does_not_matter_in_comments(comment, encoding):
    decoded = decode(f"# {comment}\nskip".encode(encoding))
    assert decoded.diagnostics == ()
    assert shape(program_of(decoded.text)) == shape(program_of("skip"))


def test_a_guessed_code_page_is_pointed_out_where_it_matters():
    decoded = decode(CLEAN.encode("cp1252"))
    [warning] = decoded.diagnostics
    assert decoded.text == CLEAN
    assert warning.span.start == CLEAN.index("öße, x1")


def test_a_binary_file_is_refused():
    [error] = decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0").diagnostics
    assert "not a text file: line 3 holds a NUL" in error.message


def test_spans_index_the_text_as_given():
    text = "\ufeff# 😀\r\nint\u00a0n;\r\nn ← 1 \u2212 0.5"
    assert [source(text, each.span) for each in errors_of(text)] == ["1 \u2212 0.5"]
