import pytest

from surely.syntax.formatter import format_source
from syntax.support import CASES, COUNTDOWN_T2, program_of, shape


@pytest.mark.parametrize(
    ("text", "formatted"),
    [
        ("", ""),
        (
            "var x,y=1 / 2 ;[ x>0 ]\nx,y:=- x ^ 2,[-1 ,1]",
            "var x, y = 1/2; [x > 0]\nx, y := -x^2, [-1, 1]\n",
        ),
        ("spec s :G(!(x<-1)->F at (l));", "spec s: G (!(x < -1) -> F at(l));\n"),
        ("if*then x←x \u2212 x² else l :skip fi", "if * then x ← x \u2212 x² else l: skip fi\n"),
        ("\n\nskip  \n;\n\n\n\n\tskip\n\n", "skip;\n\nskip\n"),
        ("\ufeffskip;\r\nskip", "\ufeffskip;\r\nskip\r\n"),
        ("x:=1+\n2", "x := 1 +\n    2\n"),
        (
            "x:=1;while x>0\ndo x:=1;\nif * then skip fi od;skip",
            "x := 1;\nwhile x > 0 do\n  x := 1;\n  if * then skip fi\nod;\nskip\n",
        ),
        (
            "while *\ninvariant x>0\ndo\nskip od",
            "while *\n  invariant x > 0\ndo\n  skip\nod\n",
        ),
        (
            "if * then skip\nelif * then skip else skip fi",
            "if * then skip\nelif * then skip\nelse skip\nfi\n",
        ),
        (
            "l:choose when true then skip when false then\nskip end",
            "l: choose\n  when true then skip\n  when false then\n    skip\nend\n",
        ),
        (
            " #a\nif * then//b \nskip\n    #c\n#d\nelse\nskip\n#e\nfi\n\n\n  #f",
            "#a\nif * then  //b\n  skip\n  #c\n#d\nelse\n  skip\n  #e\nfi\n\n#f\n",
        ),
        ("if * then\nskip else skip fi", "if * then\n  skip\nelse\n  skip\nfi\n"),
        ("int n;n:=0.5", "int n; n := 0.5\n"),
        (COUNTDOWN_T2, COUNTDOWN_T2),
    ],
)
def test_format(text, formatted):
    assert format_source(text) == formatted
    assert format_source(formatted) == formatted


def test_a_file_with_a_syntax_error_is_not_formatted():
    assert format_source("while x > 0 do skip") is None


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_cases_keep_their_meaning_and_comments(path):
    text = path.read_text()
    formatted = format_source(text)
    assert shape(program_of(formatted)) == shape(program_of(text))
    assert "".join(formatted.split()) == "".join(text.split())
    assert format_source(formatted) == formatted
