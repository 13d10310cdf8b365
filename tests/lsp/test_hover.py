import re

import pytest
from markdown_it import MarkdownIt

from harness.programs import COUNTDOWN, OVERSHOOT, QUEUE, STUCK, T2
from surely.lsp.markup import Markdown


def test_a_loop_shows_a_sentence_and_then_its_part_of_the_certificate(editor):
    sentence, state, formulas = editor.checked(QUEUE).hover("while").split("\n\n")[:3]
    assert sentence.startswith("**✓ `drains` is verified.** ")
    assert "on average" in sentence
    assert state.startswith("Waiting for `q == 0`")
    assert formulas.startswith("- Invariant: ")
    assert re.search(r"- Component 1 \((strong|lazy), \*\*ranks here\*\*\): `[^`]*q", formulas)


def test_a_statement_says_where_its_formulas_hold(editor):
    buffer = editor.checked(QUEUE)
    answer = buffer.request("textDocument/hover", position=buffer.position("+ 1"))
    assert buffer.text_in(answer["range"]) == "q := q + 1"
    assert "On line 3, where this step starts" in answer["contents"]["value"]
    assert "ranks here" in answer["contents"]["value"]


def test_a_statement_shows_every_property_and_a_spec_only_its_own(editor):
    buffer = editor.checked(COUNTDOWN)
    assert re.findall(r"`(\w+)` is verified", buffer.hover("n := ")) == ["ends", "natural"]
    summary = buffer.hover("natural")
    assert re.findall(r"`(\w+)` is verified", summary) == ["natural"]
    assert "`G n >= 0`" in summary
    assert "checked exactly" in summary


def test_a_refuted_spec_shows_the_run_and_a_statement_its_steps(editor):
    buffer = editor.checked(OVERSHOOT)
    assert re.search(r"1\. Line 1: .*`x = 0`\n(.*\n)*.*`x = 6`", buffer.hover("small"))
    at_statement = buffer.hover("x := x + 3")
    assert "Hover on line 2" in at_statement
    assert "`x = 3`" in at_statement
    assert "`x = 0`" not in at_statement


def test_a_loop_that_never_ends_shows_the_run_though_there_is_no_spec(editor):
    hover = editor.checked("int x = 1;\nwhile x > 0 do x := x + 1 od").hover("while")
    assert "`terminates` is refuted" in hover
    assert "1. Line 1: " in hover


def test_a_stuck_loop_says_so(editor):
    editor.configure(strategy="str", degree=1)
    hover = editor.checked(STUCK).hover("while")
    assert "`ends` is unknown" in hover
    assert "ranks here" not in hover


def test_a_transition_of_a_t2_file(editor):
    buffer = editor.checked(T2, "file:///project/countdown.t2")
    assert "is verified" in buffer.hover("x := x - 1")
    assert "ranks here" in buffer.hover("x := x - 1")


def test_many_properties_are_listed_briefly(editor):
    specs = "".join(f"spec s{number}: G x < {number + 2};\n" for number in range(30))
    hover = editor.checked(f"int x = 0;\n{specs}x := 1").hover("x := 1")
    assert hover.count("is verified") == 24
    assert hover.endswith("And 6 more properties.")


def test_comments_declarations_and_unverified_text_have_none(editor):
    buffer = editor.checked("# A queue.\n" + QUEUE)
    assert buffer.hover("queue") is None
    assert buffer.hover("int") is None
    editor.configure(trigger="manual")
    assert editor.open(QUEUE).hover("while") is None


@pytest.mark.parametrize(
    "text",
    ["[a](command:x)", "![a](b)", "<img src=x>", "a*b*c __d__", "`` ` ``", "&lt;", "a\n\n# b"],
)
def test_text_from_the_file_cannot_act_as_markup(text):
    def rendered(markdown):
        [_, inline, _] = MarkdownIt().parse(markdown)
        return [(token.type, token.content) for token in inline.children]

    shown = " ".join(text.split())
    assert rendered(Markdown().code(text)) == [("code_inline", shown)]
    if "`" not in text:
        assert rendered(Markdown().sentence(text)) == [("text", shown)]
