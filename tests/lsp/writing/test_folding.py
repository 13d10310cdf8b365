import pytest

PROGRAM = """\
# Two lines
# of comment.
while * do  # beside
  if * then  # beside
    skip
  else
    skip;
    skip
  fi;
  choose
    when true then
      skip
    when true then skip
  end
od
"""


@pytest.mark.parametrize(
    ("text", "folds"),
    [
        (PROGRAM, [(0, 1, "comment"), (2, 13), (3, 4), (5, 7), (9, 12), (10, 11)]),
        ("while * do skip od", []),
        ("while * do\n  skip;\n  skip\n", [(0, 2)]),
        ("START: 0;\nBUCHI: {0};\nFROM: 0;\nn := 1;\nTO: 0;", [(2, 4)]),
    ],
    ids=["blocks", "one line", "unclosed", "t2"],
)
def test_folds(manual_editor, text, folds):
    found = manual_editor.open(text).request("textDocument/foldingRange")
    keys = ("startLine", "endLine", "kind")
    assert [tuple(each[key] for key in keys if key in each) for each in found] == folds
