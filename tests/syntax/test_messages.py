import pytest

from surely.syntax.diagnostics import apply_edits
from surely.syntax.parser import parse
from syntax.support import HEADER, errors_of, source


@pytest.mark.parametrize(
    ("text", "culprit", "message"),
    [
        ("\nwhile x > 0 do\n  x := 0\n", "while", "`while` on line 3 has no `od`"),
        ("while * do\n  while * do\n    skip\nod", "while", "`while` on line 3 has no `od`"),
        ("while * do\n  while * do\n    skip\n  od", "while", "`while` on line 2 has no `od`"),
        ("if * then\n  choose when true then skip\nfi", "choose", "line 3 has no `end`"),
        ("if * then skip else if * then skip fi", "if", "`elif` does not"),
        ("x := (1 + 2; skip", "(", "`(` on line 2 has no `)`"),
        ("x := x + ; skip", ";", "an expression after `+`"),
        ("x :=\ny := 2", ":=", "an expression after `:=`"),
        ("choose when true then x := x +\nend", "+", "an expression after `+`"),
        ("while do skip od", "do", "a condition after `while`"),
        ("goto", "goto", "a label after `goto`"),
        ("skip od", "od", "belongs to no `while`"),
        ("skip; int k; k := 1", "int", "before the first statement"),
        ("var do;", "do", "is a keyword"),
        ("launch(x)", "launch", "is no keyword"),
        ("if prob 0.5 then skip fi", "0.5", "`prob(p)`"),
        ("x := floor(y)", "floor", "there are `abs`"),
        ("n := uniform(1, 6)", "uniform(1, 6)", "`uniform_int`"),
        ("skip\nspec F x > 0;", "spec", "before the first statement"),
        ("x += 1", "+=", "`x := x + ...`"),
        ("x++; skip", "++", "`x := x + 1`"),
        ("assume 0 < x < 1", "0 < x < 1", "do not chain"),
        ("while (x > 0) { x := 0; }", "{", "no braces"),
        ("/* a\nb */ skip", "/* a\nb */", "starts with `#` or `//`"),
        ("x := n % 2", "%", "no `%` operator"),
        ("x := 😀", "😀", "U+1F600 GRINNING FACE"),
        ("x := \ud800", "\ud800", "U+D800"),
    ],
)
def test_message(text, culprit, message):
    [error] = errors_of(HEADER + text)
    assert source(HEADER + text, error.span) == culprit
    assert message in error.message


@pytest.mark.parametrize(
    ("slip", "mended"),
    [
        ("x = 1; y = 2", "x := 1; y := 2"),
        ("x = 1\ny = 2\nn = 3\nskip", "x := 1;\ny := 2;\nn := 3;\nskip"),
        ("if x = 1 then x == 2 fi", "if x == 1 then x := 2 fi"),
        ("int k := 1; x <- 1; x : = 2", "int k = 1; x := 1; x := 2"),
        ("assume x =< 1 & y => 1 | x <> y", "assume x <= 1 and y >= 1 or x != y"),
        ("spec [] (x > 0 => <> y > 0);", "spec G (x > 0 -> F y > 0);"),
        ("spec g f x > 0;", "spec G F x > 0;"),
        ("WHILE x > 0 AND y > 0 DO SKIP OD", "while x > 0 and y > 0 do skip od"),
        ("whlie x > 0 then skip done", "while x > 0 do skip od"),
        ("if * then skip elsif * then skip endif", "if * then skip elif * then skip fi"),
        ("while True do\n  skip\nfi", "while true do\n  skip\nod"),
        ("while x > 0\n  if y > 0 skip fi\nod", "while x > 0 do\n  if y > 0 then skip fi\nod"),
        ("while x > 0 do od", "while x > 0 do skip od"),
        ("var a b\nx := 1\ny := 2\nskip", "var a, b;\nx := 1;\ny := 2;\nskip"),
        ("x := 1, y := 2;; skip", "x := 1; y := 2; skip"),
        ("const c = 0,5; x := 1,25", "const c = 0.5; x := 1.25"),
        ("if prob(0,5) then skip fi", "if prob(0.5) then skip fi"),
        ("x := 2x + 3(y + 1)", "x := 2*x + 3*(y + 1)"),
        ("x := unifrom(0, hlaf)", "x := uniform(0, half)"),
        ("spec s F x > 0; x > 0 do skip od", "spec s: F x > 0; while x > 0 do skip od"),
        ("x := bernoulli 1/2)", "x := bernoulli( 1/2)"),
        ("if prb(1) then skip fi", "if prob(1) then skip fi"),
        ("spec F termnated; goto dne; done: skip", "spec F terminated; goto done; done: skip"),
    ],
)
def test_fixes_mend_every_slip(slip, mended):
    text = HEADER + slip
    for _ in range(2):  # A syntax error hides the other mistakes of its line.
        fixes = [each.fixes[0] for each in parse(text).diagnostics]
        text = apply_edits(text, [edit for fix in fixes for edit in fix.edits])
    assert text == HEADER + mended


def test_a_declaration_goes_below_the_opening_comment():
    text = "# Title\r\nk := 1\r\n"
    [warning] = parse(text).diagnostics
    assert [apply_edits(text, fix.edits) for fix in warning.fixes] == [
        "# Title\r\nvar k;\r\nk := 1\r\n",
        "# Title\r\nint k;\r\nk := 1\r\n",
    ]


def test_several_kinds_of_mistake_in_one_file():
    text = HEADER + "x = 1;\nn := half;\ny := 1 ? ? 2 3;\nwhile x > 0 do\n  x := 1/0\n"
    found = [source(text, each.span) for each in errors_of(text)]
    assert found == ["=", "half", "?", "while", "0"]
