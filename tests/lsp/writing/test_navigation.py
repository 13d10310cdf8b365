import pytest

from harness.editor import Editor

READ, WRITE = 2, 3
PROGRAM = """\
int n;
spec G (n >= 0 -> F at(n));  # n is a variable and a label
while n > 0 do
  n: n := n - 1
od;
goto n
"""


def marked(fragment):
    """The program with its caret put in, as in `goto ‸n`."""
    return PROGRAM.replace(fragment.replace("‸", ""), fragment, 1)


def place(found):
    start = found["range"]["start"]
    return start["line"], start["character"]


@pytest.mark.parametrize(
    ("text", "definition"),
    [
        (marked("while ‸n"), (0, 4)),
        (marked("while n‸"), (0, 4)),
        (marked("goto ‸n"), (3, 2)),
        (marked("at(‸n)"), (3, 2)),
        ("var x = ‸p;\nconst p = 1;", (1, 6)),
        ("x := input;\nx := ‸input", (0, 5)),
        ("int n;\nwhile ‸n > do n = ", (0, 4)),
        ("START: ‸7;\nBUCHI: {7};\nFROM: 7; TO: 7;", (2, 6)),
    ],
)
def test_definition(ask, text, definition):
    buffer, found = ask("definition", text)
    assert (found["uri"], place(found)) == (buffer.uri, definition)


@pytest.mark.parametrize("text", [marked("wh‸ile"), marked("# ‸n"), "goto ‸nowhere"])
def test_no_definition(ask, text):
    assert ask("definition", text)[1] is None


@pytest.mark.parametrize(
    ("caret", "declaration", "places"),
    [
        ("int ‸n", True, [(0, 4), (1, 8), (2, 6), (3, 5), (3, 10)]),
        ("int ‸n", False, [(1, 8), (2, 6), (3, 5), (3, 10)]),
        ("goto ‸n", True, [(1, 23), (3, 2), (5, 5)]),
    ],
)
def test_references(ask, caret, declaration, places):
    _, found = ask("references", marked(caret), context={"includeDeclaration": declaration})
    assert list(map(place, found)) == places


def test_highlights_tell_writes_from_reads(ask):
    _, found = ask("documentHighlight", marked("while ‸n"))
    assert [each["kind"] for each in found] == [WRITE, READ, READ, WRITE, READ]


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 10), ("utf-16", 8), ("utf-32", 7)])
def test_columns_are_counted_in_the_negotiated_encoding(encoding, column):
    with Editor({"trigger": "manual"}, encoding=encoding) as editor:
        buffer = editor.open("# 😀\rvar \U00020000, y;\r\n\U00020000 := y + 1")
        found = buffer.request("textDocument/definition", position=buffer.position("y + 1"))
        assert place(found) == (1, column)
        assert buffer.text_in(found["range"]) == "y"
