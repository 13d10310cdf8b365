"""Faults that these tests, or a reading of the checker, once found."""

import json
import subprocess
import sys
from importlib.util import find_spec

import pytest

from surely import Verdict, verify
from surely.pipeline import recheck
from trust.mutation import members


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


@pytest.mark.skipif(not find_spec("spot"), reason="Spot is not installed")
def test_spot_is_found_when_nothing_has_imported_it_yet():
    program = "int x = 0; spec G (x == 0 -> X X x == 0); skip"
    code = f"import surely; print(surely.verify({program!r}).results[0].verdict)"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "verified"
