import pytest

from surely.syntax import tree
from surely.syntax.parser import parse
from surely.syntax.printing import show
from syntax.support import COUNTDOWN_T2, errors_of, program_of, source


def test_locations_become_labelled_choices():
    program = program_of(COUNTDOWN_T2)
    start, *blocks = program.body
    assert start.label.text == "1"
    assert {
        block.label.text: [
            (show(arm.condition), arm.body[-1].label.text) for arm in block.statement.arms
        ]
        for block in blocks
    } == {
        "1": [("n > 0 and (k < 0 or k > 3)", "1"), ("n <= 0", "2")],
        "2": [("true", "2")],
        "3": [],
    }
    assert [show(each.condition) for each in program.requires] == ["n >= 0 and k <= 9"]


def test_a_transition_assigns_at_once_and_spans_its_lines():
    arm = program_of(COUNTDOWN_T2).body[1].statement.arms[0]
    assign, _ = arm.body
    assert list(map(show, assign.targets + assign.values)) == ["n", "k", "-1*1 + n", "n"]
    assert source(COUNTDOWN_T2, arm.span) == COUNTDOWN_T2.split("\n\n")[1]


def test_the_buchi_line_is_the_spec():
    [spec] = program_of(COUNTDOWN_T2).specs
    assert (spec.name.text, show(spec.formula)) == ("buchi", "G F (at(2) or at(3))")
    assert source(COUNTDOWN_T2, spec.span) == "BUCHI: {2, 3};"


def test_an_empty_buchi_set_is_a_location_that_nothing_reaches():
    program = program_of("START: 0; BUCHI: {}; FROM: 0; TO: 0;")
    target = program.specs[0].formula.operands[0].operands[0]
    assert isinstance(target, tree.At)
    assert [block.label.text for block in program.body[1:]] == ["0", target.label.text]


def test_variables_are_integers_unless_a_fraction_reaches_them():
    text = "START: 0; BUCHI: {0}; FROM: 0; assume(e > 0.5);"
    text += "a := b; b := c + 1; c := d/2; f := 4/2; TO: 0;"
    assert [each.name.text for each in program_of(text).variables if not each.integer] == [*"abc"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("START: 0;\nFROM: 0; x := nondet(); TO: 1;", "plain T2"),
        ("BUCHI: {0}; FROM: 0; TO: 0;", "no `START"),
        ("START: 0; START: 1; BUCHI: {0};", "already"),
        (
            "START: 0; BUCHI: {0};\nFROM: 0; x := 1;\nFROM: 0; TO: 0;",
            "`FROM` on line 2 has no `TO`",
        ),
        ("START: 0; BUCHI: {0}; FROM: 0; x := 1; x := 2; TO: 0;", "twice"),
        ("START: 0; BUCHI: {0}; FROM: 0; x = 1; TO: 0;", "`:=`"),
    ],
)
def test_refused(text, message):
    [error] = errors_of(text)
    assert message in error.message


def test_the_dialect_is_told_from_the_text_unless_it_is_given():
    assert program_of("var x; START: x := 1; FROM: skip; goto START").specs == ()
    assert parse(COUNTDOWN_T2, "prob").program is None
    assert parse("skip", "t2").program is None
