PROGRAM = """\
const p = 1/3;
int n; var x = 0;
spec ends: F terminated;
spec G n >= 0;
outer: while n > 0 do
  while prob(p) do inner: skip od
od;
done: skip
"""


def symbols_of(buffer):
    return buffer.request("textDocument/documentSymbol")


def titles(symbols):
    return {each["name"]: titles(each["children"]) for each in symbols}


def test_loops_and_labels_nest(manual_editor):
    assert titles(symbols_of(manual_editor.open(PROGRAM))) == {
        "p": {},
        "n": {},
        "x": {},
        "ends": {},
        "spec G n >= 0": {},
        "outer": {"while n > 0": {"while prob(p)": {"inner": {}}}},
        "done": {},
    }


def test_a_declaration_shows_its_detail_and_selects_its_name(manual_editor):
    buffer = manual_editor.open(PROGRAM)
    assert [
        (buffer.text_in(each["selectionRange"]), buffer.text_in(each["range"]), each["detail"])
        for each in symbols_of(buffer)[:4]
    ] == [
        ("p", "p = 1/3", "1/3"),
        ("n", "n", "int"),
        ("x", "x = 0", "real"),
        ("ends", "spec ends: F terminated", "F terminated"),
    ]


def test_a_half_written_file_has_an_outline(manual_editor):
    buffer = manual_editor.open("int n, ;\nwhile n > 0 do\n  n := ")
    assert titles(symbols_of(buffer)) == {"n": {}, "while n > 0": {}}


def test_a_t2_file_lists_its_transitions(manual_editor):
    buffer = manual_editor.open("START: 0; BUCHI: {1};\nFROM: 0; n := 1; TO: 1;\nFROM: 1; TO: 0;")
    assert list(titles(symbols_of(buffer))) == ["buchi", "0 → 1", "1 → 0"]


def test_very_deep_loops_are_all_listed(manual_editor):
    def count(symbols):
        return sum(1 + count(each["children"]) for each in symbols)

    buffer = manual_editor.open("while * do " * 400 + "skip" + " od" * 400)
    assert count(symbols_of(buffer)) == 400
