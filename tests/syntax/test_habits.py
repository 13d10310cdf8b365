"""What comes from another language gets one message, which says what to write instead."""

import pytest

from surely.syntax.diagnostics import apply_edits
from surely.syntax.parser import parse
from syntax.support import HEADER, errors_of, source


@pytest.mark.parametrize(
    ("text", "culprit", "advice"),
    [
        ("for n := 1 to 10 do x := x + 1 od", "for", "`while ... do ... od`"),
        ("repeat x := x - 1 until x == 0", "repeat", "`while ... do ... od`"),
        ("do x := x - 1 while x > 0", "do", "`while ... do ... od`"),
        ("def main():\n  return x", "def", "no functions"),
        ("return x", "return", "`goto`"),
        ("while * do\n  continue\nod", "continue", "`goto`"),
        ("print(x); skip", "print", "`surely simulate`"),
        ("while * do\n  invariant x > 0;\n  skip\nod", "invariant", "and its `do`"),
        ("-- a note\nskip", "--", "`#`"),
        ("bool b = true; skip", "bool", "0 or 1"),
        ("x := true", "true", "0 or 1"),
        ("nat k; skip", "nat", "`int n; require n >= 0;`"),
        ("var k: int = 0; skip", ":", "the type comes first"),
        ("const int k = 1; skip", "k", "no type"),
        ("int a[10]; skip", "[", "no arrays"),
        ("n := n mod 2", "mod", "no `mod`"),
        ("x := y > 0 ? 1 : 0", "?", "an `if` statement"),
        ("x := |y|", "|", "`abs(x)`"),
        ("x := *", "*", "`ndet()`"),
        ("if 0.5 then skip fi", "0.5", "`prob(p)`"),
        ("choose when * then skip end", "*", "`when true`"),
        ("choose x := 1 or x := 2 end", "x", "`when condition then"),
        ("choose when x > 0 then x := 1 else x := 2 end", "else", "has no `else`"),
        ("spec F done; done: skip", "done", "`at(done)`"),
        ("spec XX x > 0;", "XX", "`X X`"),
        ("spec G x' > x;", "'", "no primed names"),
        ("spec P>=1 [ F x == 0 ];", "[", "probability 1"),
        ("spec F<=10 x == 0;", "x", "no time bound"),
    ],
)
def test_advice(text, culprit, advice):
    [error] = errors_of(HEADER + text)
    assert source(HEADER + text, error.span) == culprit
    assert advice in error.message


@pytest.mark.parametrize(
    ("foreign", "native"),
    [
        ("spec always eventually x > 0;", "spec G F x > 0;"),
        ("spec eventually (x > 0);", "spec F (x > 0);"),
        ("property x > 0 until y > 0 implies n !== 0;", "spec x > 0 U y > 0 -> n != 0;"),
        ("x ~ normal(0, 1)", "x := normal(0, 1)"),
        ("n := randint(1, 6) + flip(half)", "n := uniform_int(1, 6) + bernoulli(half)"),
        ("if bernoulli(half) then skip fi", "if prob(half) then skip fi"),
        ("while * do\n  if * then skip end if\nend while", "while * do\n  if * then skip fi\nod"),
        ("choose when x > 0 -> x := 0 end", "choose when x > 0 then x := 0 end"),
    ],
)
def test_fixes_translate(foreign, native):
    text = HEADER + foreign
    edits = [edit for error in errors_of(text) for edit in error.fixes[0].edits]
    assert apply_edits(text, edits) == HEADER + native


def test_the_words_of_other_languages_are_still_good_names():
    declared = "var for, exit, mod, next; "
    assert parse(declared + "spec G next > mod; for := exit; exit := mod").diagnostics == ()
    [error] = errors_of(declared + "exit = mod")
    assert "`:=`" in error.message


@pytest.mark.parametrize(
    ("text", "codes"),
    [("n := n // 2", ["comment"]), ("n := n; // 2", []), ("n := n // 2 tries are left", [])],
)
def test_a_comment_that_looks_like_a_division_is_pointed_out(text, codes):
    assert [each.code for each in parse(HEADER + text).diagnostics] == codes
