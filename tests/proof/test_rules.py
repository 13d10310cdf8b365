"""Each rule of docs/soundness.md accepts a true program, and rejects a false one like it."""

from dataclasses import replace

import pytest

from proof.forging import Task, everywhere, poly, where
from surely import verify
from surely.model.polynomial import Poly, Rational
from surely.model.steps import Layout
from surely.pipeline import recheck
from surely.proof.certificate import Chance, Exit, Lazy, Steady, Stride, Variant, Witness
from surely.proof.files.reading import read

HALF = Rational(1, 2)


def lazy(function, ranked="true", **options):
    return lambda arena: Lazy(everywhere(arena, function), where(arena, ranked), **options)


def dropping(function, branch):
    def make(arena):
        keys = where(arena)
        return Lazy(everywhere(arena, function), keys, dict.fromkeys(keys, Chance(branch)))

    return make


def paced(function, pace):
    return lambda arena: replace(lazy(function)(arena), pace=everywhere(arena, pace))


def variant(function, ceiling, branch):
    return lambda arena: Variant(
        everywhere(arena, function),
        dict.fromkeys(where(arena), Chance(branch)),
        everywhere(arena, ceiling),
    )


def steady(function, *noise, closed=True):
    def make(arena):
        bounds = dict.fromkeys(where(arena), tuple(map(Poly.constant, noise)))
        return Steady(everywhere(arena, function), bounds, frozenset(bounds if closed else ()))

    return make


def exiting(low, high):
    def make(arena):
        key = where(arena)[0]
        (update,) = (branch.update for branch in arena.transitions[key].branches)
        return Exit(key, Chance(0, dict.fromkeys(update["x"].variables, (low, high))))

    return make


def rule(name, template, true, false, objection, *makers, invariant="true"):
    return pytest.param(template, true, false, objection, makers, invariant, id=name)


WALK = "int x; while x > 0 do if prob({}) then x := x + 1 else x := x - 1 fi od"
PROOF_RULES = [
    rule(
        "only integers are rounded",
        "{} x; require x >= 0; spec G x >= 0; while x > 0 do x := x - 1 od",
        "int", "var", "Invariant", invariant="x >= 0",
    ),
    rule(
        "the automaton reads inside a step",
        "int x = {}; spec G x >= 0; while true do x := x - 1; x := x + 1 od",
        "1", "0", "Invariant", invariant="x >= 1",
    ),
    rule(
        "a choice may see an earlier coin",
        "var x; int s; while x >= 0 do {} od",
        "if * then x := x + 6*bernoulli(1/2) - 4 else x := x - 6*bernoulli(1/2) + 2 fi",
        "s := bernoulli(1/2); if * then x := x + 6*s - 4 else x := x - 6*s + 2 fi",
        "Rank", lazy("x"),
    ),
    rule(
        "only a density misses a point",
        "var x = 0; spec G x != 1; while true do x := {}(0, 100) od",
        "uniform", "uniform_int", "Invariant", invariant="x != 1",
    ),
    rule(
        "leaving needs a constant probability",
        "var p = 1/2; while p > 0 do p := p/2; if prob({}) then break fi od",
        "1/4", "p", "no component ranks", invariant="p > 0 and p <= 1/2",
    ),
    rule("Rank", WALK, "1/4", "3/4", "Rank", lazy("2*x")),
    rule(
        "NonNeg",
        "var x; while x {} do x := x - 1 od", "> 0", "< 0", "NonNeg", lazy("x"),
    ),
    rule(
        "UnAffect",
        "int x, y; while x > 0 do "
        "if y > 0 then x := x + {}; y := y - 1 else x, y := x - 1, 2 fi od",
        "0", "1", "UnAffect", lazy("x", "y <= 0"), lazy("y"),
    ),
    rule(
        "StabNeg",
        "int x; spec F G x < 0; while true do "
        "if x >= 0 then x := x - 1 else x := x + choice(1/2: {}, 1/2: -1) fi od",
        "0", "1", "StabNeg", lazy("x", "x >= 0"),
    ),
    rule(
        "a strong component is never negative",
        "int x; require x >= -1; spec F G x < 0; while true do "
        "if x >= 0 then x := x - 1 else x := x + choice(1/2: {0}, 1/2: -{0}) fi od",
        "0", "1", "Invariant", lazy("x + 1", "x >= 0", strong=True), invariant="x >= -1",
    ),
    rule(
        "an unbounded draw is tame only if it is normal",
        "var x; while x >= 0 do x := x + {} od",
        "normal(-1, 5)", "[-1, -infty, infty]", "LandsNonNeg", lazy("x"),
    ),
    rule(
        "a drop has a fixed size",
        "var x = 10, d = 1; while x > 0 and d > {} do d := d/2; "
        "if prob(1/2) then x := x + d else x := x - d fi od",
        "2", "0", "Drop", dropping("x", 1),
    ),
    rule("a drop needs UnAffect", WALK, "1/2", "0.500000000001", "UnAffect", dropping("x", 1)),
    rule(
        "a pace never falls",
        "var x, d; require d > 0; while x > 0 do x, d := x - d, d*{} od",
        "2", "1/2", "Pace", paced("x", "d"), invariant="d > 0",
    ),
    rule(
        "a pace is positive",
        "var x, d; require d >= 0; while x > 0 and d {} 0 do x := x - d od",
        ">", ">=", "Positive", paced("x", "d"), invariant="d >= 0",
    ),
    rule(
        "only the mean is known",
        "var x, s; while x >= 0 do s := {}; x := x - 2 + s*s od",
        "uniform(-1, 1)", "[0, -9, 9]", "higher moment", lazy("x"),
    ),
    rule(
        "a variant is bounded",
        "int x; while x > 0 {} do if prob(3/4) then x := x + 1 else x := x - 1 fi od",
        "and x < 9", "", "Bounded", variant("x", "9", 1),
    ),
    rule(
        "a ceiling never rises",
        "int x, n; while x > 0 and x < n do if prob(3/4) then x, n := x + 1, n + {} "
        "else x := x - 1 fi od",
        "0", "1", "Ceiling", variant("x", "n", 1),
    ),
    rule("noise has a negative mean", WALK, "1/4", "3/4", "mean of at most", steady("2*x", 2, -2)),
    rule(
        "noise bounds the change",
        "int x; while x > 0 do if prob(1/4) then x := x + {} else x := x - 1 fi od",
        "1", "9", "Noise", steady("2*x", 2, -2),
    ),
    rule(
        "a phase only narrows the guard",
        "var x, y; while x > 0 do x, y := x + y + {}, y - 1 od",
        "0", "y*y", "Rank", steady("y + 1", -1, closed=False), lazy("x"),
    ),
    rule(
        "an exit disables the loop",
        "var x = 0; while x*x < {} do x := uniform(0, 1) od",
        "1/4", "1", "Exit", exiting(HALF, Rational(1)),
    ),
]  # fmt: skip


@pytest.mark.parametrize("template, true, false, objection, makers, invariant", PROOF_RULES)
def test_a_proof_rule(template, true, false, objection, makers, invariant):
    good, bad = Task(template.format(true)), Task(template.format(false))
    assert good.objection(good.proof(*makers, invariant=invariant)) is None
    assert objection in bad.objection(bad.proof(*makers, invariant=invariant))


def test_a_vanishing_exit_meets_every_lazy_condition_but_tameness():
    task = Task(
        "var x = 0, p = 1/2, m = 2; while x >= 0 do p, m := p/2, 2*m; if prob(p) then x := -m fi od"
    )
    invariant = "p > 0 and p <= 1/2 and m >= 2 and p*m == 1 and x <= 0"
    assert "LandsNonNeg" in task.objection(task.proof(lazy("x", "x >= 0"), invariant=invariant))


def test_a_chance_has_positive_probability():
    task = Task("var x = 0; while x*x < 1/4 do x := uniform(0, 1/2) od")
    one = Rational(1)
    assert "probability 0" in task.objection(task.proof(exiting(one, one)))
    assert "probability 0" in task.objection(task.proof(exiting(one, one + 1)))


def test_a_run_may_not_rest_on_one_value_of_a_continuous_draw():
    def objection(condition):
        task = Task(f"var x = 1; spec G {condition}; x := 2*uniform(0, 1); while true do skip od")
        (branch,) = task.product.transitions(next(iter(task.proof()[0].argument.invariants)))[
            0
        ].branches
        (symbol,) = branch.update["x"].variables
        runs = ((Stride(0, 0, {symbol: Rational(1, 4)}), Stride(n, 0, {})) for n in range(3))
        return [task.objection(Witness(0, Layout(), {}, run)) for run in runs]

    assert None in objection("x >= 0.6")
    assert None not in objection("x != 1/2")


WITNESS_RULES = [
    pytest.param(WALK, "3/4", "1/2", "mean of at most", id="a barrier drifts"),
    pytest.param(
        "int x = 1; while x > 0 do x := x + 1; assume x > {} od",
        "0", "x*x - 9", "", id="a tail is never blocked by an assume",
    ),
    pytest.param(
        "int x = 1; while true do choose when x {} then x := x + 1 end od",
        ">= 1", "<= 9", "NeverBlocks", id="a tail always has an enabled arm",
    ),
    pytest.param(
        "int x = 0; spec F G x <= 0; while true do "
        "if x > 0 then x := 0 else x := x + choice({0}: 1, 1 - {0}: -1) fi od",
        "3/4", "1/4", "cannot be shown", id="a tail keeps violating",
    ),
    pytest.param(
        "int x = 0; spec G x == 0; if prob({}) then x := 1 fi",
        "1/9", "0", "", id="a run has positive probability",
    ),
    pytest.param(
        "var x, s; while x >= 0 do s := [0, -{0}, {0}]; x := x - 1 + s*s od",
        "2", "1/2", "does not stand for", id="a chosen distribution keeps to the support",
    ),
    pytest.param(
        "var p; int x; require 0 <= p and p <= {}; "
        "while x > 0 do if prob(p) then x := x + 1 else x := x - 1 fi od",
        "0.6", "0.5", "does not exist", id="a fixed input meets the requirements",
    ),
    pytest.param(
        "var p; int x; require 0 <= p and p <= 0.6; "
        "while x > 0 do {}; if prob(p) then x := x + 1 else x := x - 1 fi od",
        "skip", "p := p/2", "not an input", id="a fixed input never changes",
    ),
]  # fmt: skip


@pytest.mark.parametrize("template, false, true, objection", WITNESS_RULES)
def test_a_witness_rule(template, false, true, objection):
    certificate = verify(template.format(false)).certificate
    assert all(isinstance(evidence, Witness) for evidence in read(certificate).values())
    assert recheck(template.format(false), certificate).valid
    (problem,) = recheck(template.format(true), certificate).problems
    assert objection in problem


def test_an_identity_must_add_up():
    text = "int x, y, z; require x <= y and y <= z; spec G x <= z; skip"
    task, ((proof,),) = Task(text), read(verify(text).certificate).values()
    name, (first, *others) = next(iter(proof.argument.identities.items()))
    assert task.objection((proof,)) is None
    for weight in (first.weight * 2, -first.weight, poly("x")):
        identities = {name: (replace(first, weight=weight), *others)}
        forged = replace(proof, argument=replace(proof.argument, identities=identities))
        assert "does not hold" in task.objection((forged,))
