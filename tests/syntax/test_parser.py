from fractions import Fraction

import pytest

from surely.syntax import tree
from surely.syntax.constants import constant_value
from surely.syntax.parser import parse
from surely.syntax.printing import show
from surely.syntax.walk import walk
from syntax.support import CASES, HEADER, program_of, shape, source


def formula(text):
    return program_of(f"{HEADER} spec {text}; l: skip").specs[0].formula


def expression(text):
    return program_of(f"{HEADER} x := {text}").body[0].values[0]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_cases_parse_cleanly(path):
    assert parse(path.read_text()).diagnostics == ()


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("-x^2 > 0", "(-(x^2)) > 0"),
        ("x - y - 1 > 0", "((x - y) - 1) > 0"),
        ("x / 2 * y > +1", "((x / 2) * y) > 1"),
        ("x ** 2 ^ 3 > 0", "(x ^ (2 ^ 3)) > 0"),
        ("x<-1", "x < (-1)"),
        ("G F x == 0", "G (F (x == 0))"),
        ("GF x == 0", "G (F (x == 0))"),
        ("FG x == 0", "F (G (x == 0))"),
        ("X x == 5", "X (x == 5)"),
        ("F -x > 0", "F ((-x) > 0)"),
        ("G (x + 1) * 2 > 0", "G (((x + 1) * 2) > 0)"),
        ("not x == y", "not (x == y)"),
        ("!x > 0 && y > 0 || n > 0", "((not (x > 0)) and (y > 0)) or (n > 0)"),
        ("G x > 0 U not y > 0", "(G (x > 0)) U (not (y > 0))"),
        ("x > 0 U y > 0 R n > 0 W m > 0", "x > 0 U (y > 0 R (n > 0 W m > 0))"),
        ("x > 0 and y > 0 U n > 0", "x > 0 and (y > 0 U n > 0)"),
        ("x > 0 -> y > 0 -> n > 0", "x > 0 -> (y > 0 -> n > 0)"),
        ("x > 0 or y > 0 -> n > 0 <-> at(l)", "((x > 0 or y > 0) -> n > 0) <-> at(l)"),
        ("((terminated))", "terminated"),
    ],
)
def test_precedence(written, meant):
    assert shape(formula(written)) == shape(formula(meant))
    assert shape(formula(show(formula(written)))) == shape(formula(meant))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", Fraction(1, 10)),
        (".5 + 1. + 25e-2", Fraction(7, 4)),
        ("2^3^2", 512),
        ("-2^2", -4),
        ("0^0", 1),
        ("1^(10^900)", 1),
        ("1 - 2 - 3", -4),
        ("8/4/2", 1),
        ("abs(-half) + max(1, 3, 2) * min(2, 5)", Fraction(13, 2)),
        ("0*x", None),
        ("bernoulli(1)", None),
        ("[1, 1, 1]", None),
    ],
)
def test_constant_value(text, value):
    assert constant_value(expression(text), {"half": Fraction(1, 2)}) == value


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("((x)) -(y-1)", "x - (y - 1)"),
        ("(-x) ** 2 / (2*3)", "(-x)^2/(2*3)"),
        ("- - 0.0250", "-(-0.025)"),
        ("[0,1]+[0,-infty,+infty]", "uniform(0, 1) + [0, -infty, infty]"),
        ("[1,0,infty]*[1,-infty,2]", "[1, 0, infty]*[1, -infty, 2]"),
        ("choice(half:x,1/2:ndet())", "choice(half: x, 1/2: ndet())"),
    ],
)
def test_show(text, shown):
    assert show(expression(text)) == shown


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("var break; while break > 0 do break := break - 1; break od", ["break"]),
        ("var min, max; min := max(min, max)", ["min", "max"]),
        ("var X, G, U; spec G X > G U X U < 0; X := G", ["X", "G", "U"]),
        ("var X; spec G (X) - 1 > 0;", ["X"]),
        ("var end; choose when end > 0 then end := 0; end", ["end"]),
        ("var int, real, spec, when; int, real := spec, when", ["int", "real", "spec", "when"]),
        ("var at, prob, terminated; at := prob + terminated", ["at", "prob", "terminated"]),
        ("spec F at(end); goto end; end: skip", []),
        ("var θ, größe, 变量, चर; θ := größe", ["θ", "größe", "变量", "चर"]),
        ("var b = a + 1, a = k; const k = j; const j = 2;", ["a", "b"]),
    ],
)
def test_names(text, variables):
    assert parse(text).diagnostics == ()
    assert [each.name.text for each in program_of(text).variables] == variables


@pytest.mark.parametrize("text", ["", "# To be written.\n"])
def test_an_empty_file_gets_a_warning(text):
    assert program_of(text).body == ()
    assert [each.code for each in parse(text).diagnostics] == ["empty"]


def test_an_undeclared_variable_is_a_real_input():
    program = program_of("var a = k; a := k + k")
    assert [(v.name.text, v.integer) for v in program.variables] == [("k", False), ("a", False)]
    assert [each.code for each in parse("var a = k; a := k + k").diagnostics] == ["undeclared"]


def test_brackets_are_a_requirement_in_the_header_and_a_draw_elsewhere():
    program = program_of("int n; [n>0] var x = [0, n]; [x<1] x := [-1,1]")
    assert [show(each.condition) for each in program.requires] == ["n > 0", "x < 1"]
    assert show(program.variables[1].initial) == "uniform(0, n)"


def test_spans_of_statements_and_heads():
    text = HEADER + (
        "l: while (x > 0) invariant n >= 0 do "
        "if * then x := (x + 1) * 2 elif prob(half) then break else goto l fi; od;"
        "choose when true then assert x > 0; when false then assume (x > 0) end"
    )
    nodes = list(walk(program_of(text).body))
    assert [source(text, node.head) for node in nodes if hasattr(node, "head")] == [
        "while (x > 0)",
        "if *",
        "elif prob(half)",
        "choose",
        "when true",
        "when false",
    ]
    simple = tree.Assign | tree.Invariant | tree.Break | tree.Goto | tree.Assert | tree.Assume
    assert [source(text, node.span) for node in nodes if isinstance(node, simple)] == [
        "invariant n >= 0",
        "x := (x + 1) * 2",
        "break",
        "goto l",
        "assert x > 0",
        "assume (x > 0)",
    ]
    starts = [node.span.start for node in nodes]
    assert starts == sorted(starts)
