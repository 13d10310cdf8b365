import pytest


def fixes_at(buffer, fragment):
    where, context = buffer.range(fragment), {"diagnostics": []}
    actions = buffer.request("textDocument/codeAction", range=where, context=context)
    return {action["title"]: action["edit"]["changes"][buffer.uri] for action in actions}


@pytest.mark.parametrize(
    ("text", "fragment", "title", "mended"),
    [
        ("# Title\nk := 1", "k", "Declare `int k`", "# Title\nint k;\nk := 1"),
        ("k := 1/2", "k", "Declare `var k`", "var k;\nk := 1/2"),
        ("int count; cuont := 1", "cuont", "Change to `count`", "int count; count := 1"),
        ("goto dne; done: skip", "dne", "Change to `done`", "goto done; done: skip"),
        ("var x = nromal(0, 1);", "nromal", "Change to `normal`", "var x = normal(0, 1);"),
        ("var x; x = 1", "=", "Change to `:=`", "var x; x := 1"),
        ("var x\nx := 1", "x", "Insert `;`", "var x;\nx := 1"),
    ],
)
def test_a_fix_clears_its_diagnostic(manual_editor, text, fragment, title, mended):
    buffer = manual_editor.open(text)
    assert len(buffer.diagnostics()) == 1
    buffer.apply(fixes_at(buffer, fragment)[title])
    assert buffer.text == mended
    assert buffer.diagnostics() == []


def test_a_likely_misspelling_is_offered_before_a_declaration(manual_editor):
    buffer = manual_editor.open("int count;\ncuont := 1;\nskip")
    assert list(fixes_at(buffer, "cuont")) == [
        "Change to `count`",
        "Declare `var cuont`",
        "Declare `int cuont`",
    ]
    assert fixes_at(buffer, "skip") == {}
