"""docs/language.md says what the code does."""

import re
from pathlib import Path

import pytest

from surely.model import limits as model_limits
from surely.syntax import limits as syntax_limits
from surely.syntax.formatter import format_source
from surely.syntax.parser import parse
from surely.syntax.words import RESERVED

MANUAL = (Path(__file__).parents[2] / "docs" / "language.md").read_text("utf-8")
PROGRAM, RESERVED_WORDS, TRANSITION_SYSTEM = re.findall(r"```\n(.*?)```", MANUAL, re.DOTALL)


@pytest.mark.parametrize("example", [PROGRAM, TRANSITION_SYSTEM], ids=["prob", "t2"])
def test_the_examples_are_clean(example):
    assert parse(example).diagnostics == ()
    assert format_source(example) == example


def test_the_reserved_words_are_listed():
    assert set(RESERVED_WORDS.split()) == RESERVED


def test_every_limit_is_stated():
    section = MANUAL.partition("## Limits")[2]
    stated = [int(each.replace(",", "")) for each in re.findall(r"\d[\d,]*", section)]
    limits = {**vars(syntax_limits), **vars(model_limits)}
    assert sorted(stated) == sorted(limits[name] for name in limits if name.startswith("MAX_"))
