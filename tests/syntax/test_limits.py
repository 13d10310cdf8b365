import pytest

from surely.syntax import limits
from surely.syntax.formatter import format_source
from surely.syntax.printing import show
from syntax.support import HEADER, errors_of, program_of

SQUARINGS = "const c0 = 10;" + "".join(f"const c{i + 1} = c{i}*c{i};" for i in range(60))
PAST_A_LIMIT = {
    "characters": ("#" * limits.MAX_CHARACTERS, "1,000,000 characters"),
    "tokens": ("skip;" * limits.MAX_TOKENS, "50,000 words"),
    "sum": ("x := x" + " + 1" * 2000, "1,000 levels"),
    "signs": ("x := " + "-" * 2000 + "1", "1,000 levels"),
    "elif": ("if * then skip" + " elif * then skip" * 2000 + " fi", "1,000 levels"),
    "loops": ("while * do " * 2000 + "skip" + " od" * 2000, "1,000 levels"),
    "literal": ("x := " + "9" * 5000, "1,000 digits"),
    "scientific": ("x := 1e999999999", "1,000 digits"),
    "tiny": ("x := 1e-1500", "1,000 digits"),
    "tower": ("x := 9^9^9^9", "1,000 digits"),
    "squarings": (SQUARINGS, "1,000 digits"),
    "power": ("x := (x + y + 1)^1000000", "limit of 64"),
    "powers": ("x := (x^8)^8*y", "limit of 64"),
    "hidden power": ("x := (x^0 + 1)^(10^900)", "limit of 64"),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_refusal_names_the_limit(name):
    text, limit = PAST_A_LIMIT[name]
    [error] = errors_of(HEADER + text)
    assert error.code == "limit"
    assert limit in error.message


def test_the_deepest_tree_needs_no_deep_stack():
    total = "x" + " + 1" * (limits.MAX_DEPTH - 2)
    text = f"var x;\nx := {total}\n"
    assert show(program_of(text).body[0].values[0]) == total
    assert format_source(text) == text


def test_what_is_flat_or_only_parenthesised_is_not_deep():
    conjunction = " and ".join(["x > 0"] * 2000)
    program = program_of(f"{HEADER} assume {'(' * 2000}{conjunction}{')' * 2000}")
    assert len(program.body[0].condition.operands) == 2000


def test_a_flood_of_warnings_does_not_hide_an_error():
    text = "".join(f"v{i} := 0;" for i in range(200)) + "break"
    assert [each.code for each in errors_of(text)] == ["break-outside-loop"]
