"""Seeded fuzzing of both dialects. SURELY_LONG=1 runs fifty times as much."""

import os
import random
import re

import pytest

from surely.syntax.decoding import decode
from surely.syntax.diagnostics import Severity
from surely.syntax.formatter import format_source
from surely.syntax.parser import parse
from surely.syntax.tokens import COMMENT, scan
from surely.syntax.tree import Name
from surely.syntax.walk import walk
from syntax.support import CASES, COUNTDOWN_T2, program_of, shape

SEEDS = range(200 if os.environ.get("SURELY_LONG") == "1" else 4)
ROUNDS = 150
PROGRAMS = [path.read_text() for path in CASES] + [
    "const p = 1/3; int n = 2; [n > 0] spec s: G (at(l) -> X n > 0 U terminated);\n"
    "l: while * invariant n >= 0 do choose when n > 0 then break when true then goto l end;\n"
    "assert n != 1; assume not n < 0; n := choice(p: 1, 1 - p: ndet(0, 2)) od"
]
SCRAPS = re.split(
    " ",
    "if then elif else fi while do od choose when end skip break goto var int const spec require "
    "invariant assume assert prob choice at ndet uniform infty terminated true not and G F X U GF "
    "START BUCHI PRE FROM TO := = == <= -> <-> + - * / ^ ( ) [ ] { } , ; : 0 1 0,5 1e999 x n "
    "# // /* \n \r \f \0 \ufeff \ud800 😀 ² ≤ □ WHILE += . "
    "for mod always ? ' -- XX",
)


def mutated(text, rng):
    pieces = re.findall(r"\w+|\s+|:=|.", text)
    for _ in range(rng.choice([1, 1, 2, 3, 10])):
        start = rng.randrange(len(pieces) + 1)
        stop = start + rng.choice([0, 1, 1, 1, 3, 1000])
        scrap = rng.choice(SCRAPS)
        pieces[start:stop] = rng.choice([[], [scrap], [f" {scrap} "], pieces[start:stop] * 2])
    return "".join(pieces)


def check_parse(text, dialect):
    parsed = parse(text, dialect)
    failed = any(each.severity is Severity.ERROR for each in parsed.diagnostics)
    assert (parsed.program is None) == failed, text
    for diagnostic in parsed.diagnostics:
        edits = [edit for fix in diagnostic.fixes for edit in fix.edits]
        for place in (diagnostic, *diagnostic.notes, *edits):
            assert 0 <= place.span.start <= place.span.end <= len(text), text
        assert b"``" not in diagnostic.message.encode(), text
    if program := parsed.program:
        nodes = walk((*program.variables, *program.requires, *program.specs, *program.body))
        assert all(node.text for node in nodes if isinstance(node, Name)), text
        check_format(text, program)


def check_format(text, program):
    def comments(text):
        return [token.text.rstrip() for token in scan(text) if token.kind == COMMENT]

    formatted = format_source(text)
    assert shape(program_of(formatted)) == shape(program), text
    assert comments(formatted) == comments(text), text
    assert format_source(formatted) == formatted, text


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("originals", [PROGRAMS, [COUNTDOWN_T2]], ids=["prob", "t2"])
def test_mutations(originals, seed):
    rng = random.Random(seed)
    for _ in range(ROUNDS):
        check_parse(mutated(rng.choice(originals), rng), None)


@pytest.mark.parametrize("seed", SEEDS)
def test_scraps_and_bytes(seed):
    rng = random.Random(seed)
    for _ in range(ROUNDS // 3):
        scraps = " ".join(rng.choices(SCRAPS, k=rng.randrange(30)))
        check_parse(scraps, "prob")
        check_parse(f"BUCHI {scraps}", "t2")
        mark = rng.choice([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"\0\0\xfe\xff"])
        check_parse(decode(mark + rng.randbytes(rng.randrange(40))).text, None)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_layout_formats(seed):
    rng = random.Random(seed)
    for _ in range(ROUNDS // 5):
        original = rng.choice(PROGRAMS)
        words = [token.text for token in scan(original) if token.kind != COMMENT]
        gaps = [" "] * rng.choice([5, 50]) + ["\n", "\n\n\n\t", " # c\n", "\n   // d\n"]
        check_format("".join(word + rng.choice(gaps) for word in words), program_of(original))
