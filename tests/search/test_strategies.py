"""The paper's three strategies, its candidate classes, its solver and its templates."""

import pytest

from surely import Options, Verdict, verify
from surely.model.product import INITIAL
from surely.model.properties import goals, properties
from surely.pipeline.loading import load
from surely.search.layouts import plain
from surely.search.levels import QUICK
from surely.search.ranking import classes
from surely.search.toolbox import Toolbox
from surely.search.workbench import Workbench

BOUNDED_BELOW = "int x; require x >= 0; while x > 0 do x := x + choice(1/3: 1, 2/3: -1) od"
# x can end arbitrarily far below 0, so no polynomial of degree 3 that ranks is non-negative.
FAR_BELOW = "var x, y; spec F G x < 0; while true do if x >= 0 then x := x - 1 - y^4 fi od"
# Once negative, x stays so, but a step can raise it.
RISES_BELOW = """var x; spec F G x < 0;
while true do if x >= 0 then x := x + uniform(-2, 1) else x := x*uniform(1/2, 3/2) fi od"""
COIN = "while prob(1/2) do skip od"


def verdict(text, **options):
    (result,) = verify(text, Options(timeout=300, **options)).results
    return result.verdict


def components(text, **options):
    (result,) = verify(text, Options(timeout=300, **options)).results
    assert result.verdict is Verdict.VERIFIED
    blocks = (block for place in result.graph.places for block in place.blocks)
    return [component for block in blocks for component in block.components]


@pytest.mark.parametrize(
    "text, proving",
    [
        (BOUNDED_BELOW, {"str", "worst", "stab", "auto"}),
        (FAR_BELOW, {"worst", "stab", "auto"}),
        (RISES_BELOW, {"stab", "auto"}),
    ],
)
@pytest.mark.parametrize("strategy", ["str", "worst", "stab", "auto"])
def test_each_strategy_proves_more_than_the_one_before(text, proving, strategy):
    expected = Verdict.VERIFIED if strategy in proving else Verdict.UNKNOWN
    assert verdict(text, strategy=strategy) is expected


def test_strong_components_come_first():
    assert {each.kind for each in components(BOUNDED_BELOW, strategy="stab")} == {"strong"}
    assert {each.kind for each in components(FAR_BELOW, strategy="worst")} == {"lazy"}


def test_str_needs_a_component_where_the_others_use_the_leaving_rule():
    assert components(COIN, strategy="str")
    assert not components(COIN, strategy="worst")


@pytest.mark.parametrize("text", [BOUNDED_BELOW, FAR_BELOW, RISES_BELOW])
def test_z3_solves_the_same_encodings(text):
    assert verdict(text, strategy="stab", solver="z3") is Verdict.VERIFIED


def test_the_degree_option_bounds_the_templates():
    text = "int x; while 0 < x and x < 9 do x := x + choice(1/2: 1, 1/2: -1) od"
    assert verdict(text, strategy="stab", degree=2) is Verdict.VERIFIED
    assert verdict(text, strategy="stab", degree=1) is Verdict.UNKNOWN


def test_a_cubic_certificate():
    text = "var x, y, z; while x*y*z > 0 and y*z >= 1 do x := x - uniform(0, 1) od"
    assert verdict(text, strategy="stab", degree=2) is Verdict.UNKNOWN
    assert any("x*y*z" in each.function for each in components(text, strategy="stab"))


def test_an_invariant_template_finds_what_no_guard_mentions():
    text = """var x = 0, y = 0; spec G (x <= 9 or y > 1);
    while true do if * then x, y := x + 3, y + 7 else x, y := x - 6, y - 13 fi od"""
    (result,) = verify(text, Options(timeout=300, strategy="str")).results
    assert result.verdict is Verdict.VERIFIED
    assert any("x" in fact and "y" in fact for p in result.graph.places for fact in p.invariant)


def test_each_streett_pair_has_its_own_block():
    text = """int x, y; spec not (F G x > 0 or F G y > 0);
    while true do x, y := x + choice(1/3: 1, 2/3: -1), y + choice(1/3: 1, 2/3: -1) od"""
    (result,) = verify(text).results
    (loop,) = (place for place in result.graph.places if place.is_loop)
    assert [[each.function for each in block.components] for block in loop.blocks] == [["x"], ["y"]]


def test_candidate_classes():
    source = load("int x, y; while x > 0 do while y > 0 do y := y - 1 od; x := x - 1; y := 3 od")
    (goal,) = goals(properties(source.tree)[0], source.tree, source.program)
    bench = Workbench(source.products, goal.automaton, 0, Toolbox(Options()))
    bench.prove(plain(source.program), QUICK)
    looping = [t for t in bench.best.invariants.live if t.source != INITIAL and t.onward()]
    enter, inner, leave = sorted(
        looping, key=lambda t: (t.source.location, t.branches[0].stop != 2)
    )

    def as_sets(found):
        return {frozenset(members) for members in found}

    assert as_sets(classes.src(looping)) == as_sets([[enter], [inner, leave]])
    assert as_sets(classes.succ(looping)) == as_sets([looping, [inner, leave], [leave, enter]])
    assert as_sets(classes.shape(looping)) == as_sets([[enter], [inner], [leave]])
    assert list(classes.split("abcde")) == [["a", "b"], ["c", "d", "e"], ["d", "e"]]
    ordered = classes.candidate_classes(looping, singletons=True)
    assert len(as_sets(ordered)) == len(ordered)
    assert as_sets([looping, [enter], [inner], [leave]]) <= as_sets(ordered)
