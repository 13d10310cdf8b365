import json
import math

import pytest

from surely.cli.plot import ROWS, plot


def test_text_is_labelled_as_illustration(surely):
    status, output, _ = surely("simulate", "--runs", 3, "--seed", 7, "countdown.prob")
    assert status == 0
    heading, disclaimer, _, name, top, *_ = output.splitlines()
    assert heading == "countdown.prob: 3 sample runs, seed 7: 3 terminated"
    assert disclaimer.startswith("Illustration only")
    assert (name, top[:8]) == ("n", "     3 ┤")
    assert "ends: ranking component 1" in output
    assert "verified" not in output


def test_json_holds_the_runs(surely):
    status, output, _ = surely("simulate", "--format", "json", "--runs", 2, "hollow.prob")
    line = json.loads(output)
    assert (status, line["endings"]) == (0, ["blocked", "blocked"])
    assert line["series"][0] == {"name": "x", "is_ranking": False, "runs": [[0, 1, 2]] * 2}


def test_a_missing_program_is_bad_input(surely):
    status, output, _ = surely("simulate", "missing.prob")
    assert status == 2
    assert "cannot read" in output


def test_a_rising_run_goes_from_bottom_left_to_top_right():
    *rows, axis = (row.plain for row in plot([range(10)], width=19, braille=False))
    assert len(rows) == ROWS
    assert (rows[0], rows[-1]) == ("     9 ┤        **", "     0 ┤**        ")
    assert axis == "        0   step 9"


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ([[None, math.inf]], "no values"),
        ([[2, 2], [2]], "always 2"),
        ([[1], [5]], "no run took a step"),
        ([[-1.7e308, None, 1.7e308]], "1.7e+308"),
    ],
)
def test_runs_that_make_no_ordinary_chart(runs, expected):
    assert expected in next(plot(runs, width=40, braille=True)).plain
