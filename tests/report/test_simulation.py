"""Sample runs."""

from itertools import pairwise

from surely import Options
from surely.pipeline import simulate

WALK = "int x = 9; while x > 0 do x := x + choice(1/4: 1, 3/4: -1) od"


def test_runs_follow_the_program_and_its_ranking_function():
    simulation = simulate(WALK, Options(), runs=5, steps=500)
    variable, ranking = simulation.series
    assert (variable.name, variable.is_ranking, ranking.is_ranking) == ("x", False, True)
    assert simulation.endings == ("terminated",) * 5
    for values, ranks in zip(variable.runs, ranking.runs, strict=True):
        assert (values[0], values[-1]) == (9, 0)
        assert {after - before for before, after in pairwise(values[:-1])} <= {1, -1}
        assert ranks[:-1] == values[:-1]


def test_the_seed_decides_the_runs():
    first, again, other = (simulate(WALK, Options(), seed=seed).series for seed in (1, 1, 2))
    assert first == again != other


def test_every_ending():
    def ending(text):
        return set(simulate(text, Options(), runs=2, steps=50).endings)

    assert ending("while true do skip od") == {"running"}
    assert ending("int x = 2; while true do x := x*x od") == {"overflow"}
    assert ending("int x = 0; while true do x := x + 1; assume x < 5 od") == {"blocked"}


def test_inputs_meet_the_requirements():
    text = "int x, y; require 100 <= x and x < y; skip"
    x, y = simulate(text, Options()).series
    assert all(100 <= a < b for (a,), (b,) in zip(x.runs, y.runs, strict=True))


def test_a_bad_program_gives_its_diagnostics():
    simulation = simulate("while", Options())
    assert simulation.diagnostics and not simulation.endings
