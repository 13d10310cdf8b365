"""Faults that these tests, or a reading of the checker, once found."""

import gc
import json
import subprocess
import sys
from importlib.util import find_spec
from itertools import product

import pytest

from surely import Verdict, verify
from surely.model.properties import goals, properties
from surely.pipeline import recheck
from surely.pipeline.loading import load
from trust.mutation import members

needs_spot = pytest.mark.skipif(not find_spec("spot"), reason="Spot is not installed")


@pytest.mark.parametrize("name", ["target", "outcome", "changes", "self"])
def test_a_variable_may_share_its_name_with_one_of_ours(name):
    (result,) = verify(f"int {name} = 3; while {name} > 0 do {name} := {name} - 1 od").results

    assert result.verdict is Verdict.VERIFIED


@pytest.mark.parametrize(
    ("keyword", "verdict"), [("var", Verdict.VERIFIED), ("int", Verdict.REFUTED)]
)
def test_after_a_block_a_real_could_still_become_a_fraction(keyword, verdict):
    (result,) = verify(f"{keyword} x = 0; spec F x == 1/2; assume false").results

    assert result.verdict is verdict


def test_a_witness_cannot_make_the_checker_square_a_number_for_ever():
    squaring = "int n = 2; spec G n {}; while true do n := n*n od"
    certificate = json.loads(verify(squaring.format("< 100")).certificate)
    (strides,) = members(certificate, "strides")
    strides[0]["times"] = 24

    (problem,) = recheck(squaring.format("> 0"), json.dumps(certificate)).problems

    assert "limit" in problem


@needs_spot
def test_spot_is_found_when_nothing_has_imported_it_yet():
    program = "int x = 0; spec G (x == 0 -> X X x == 0); skip"
    code = f"import surely; print(surely.verify({program!r}).results[0].verdict)"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "verified"


@needs_spot
def test_a_formula_has_one_automaton_whatever_was_translated_before():
    """Certificates name its states, and are rechecked in other processes."""
    formulas = [
        "(y == 1 or z > 2 and terminated) R x <= 1",
        "(x > 0 U y > 0) R (z > 0 U x > 1)",
        "X X y > x and y < 1 W (x != 0 or y > 0)",
        "G (x < y -> X X y >= x)",
        "z > 0 W y > 0 W x > 0",
    ]
    sources = [load(f"int x, y, z; spec {formula}; skip") for formula in formulas]

    def automata(source):
        (claim,) = properties(source.tree)
        return tuple(goal.automaton for goal in goals(claim, source.tree, source.program))

    found = set()
    for earlier, source in product(sources, sources):
        gc.collect()
        automata(earlier)
        found.add(automata(source))

    assert len(found) == len(formulas)
