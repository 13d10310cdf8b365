"""Polynomials, ranges and moments against their definitions."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from surely.model.constraint import RELATIONS, compare
from surely.model.cube import Cube
from surely.model.distributions import MeanOnly, Normal, Uniform, UniformInt, moment
from surely.model.polynomial import Poly, Rational, rational, total

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
numbers = st.builds(Rational, st.integers(-6, 6), st.integers(1, 3))
monomials = st.lists(st.sampled_from("xy"), max_size=3).map(lambda names: tuple(sorted(names)))
polys = st.lists(st.builds(lambda m, c: Poly.monomial(m) * c, monomials, numbers)).map(total)
X = Poly.variable("x")
bounds = st.builds(
    lambda a, r, b: compare(X * a, r, b), numbers, st.sampled_from(RELATIONS), numbers
)


@seeded
@given(polys, polys, numbers, numbers)
def test_operations_commute_with_evaluation(p, q, x, y):
    at = {"x": x, "y": y}
    assert (p * q - p).evaluate(at) == p.evaluate(at) * q.evaluate(at) - p.evaluate(at)
    assert p.substitute({"x": q, "y": X}).evaluate(at) == p.evaluate({"x": q.evaluate(at), "y": x})
    assert compare(p, "<", y).holds(at) == (p.evaluate(at) < y)


@seeded
@given(st.lists(bounds, max_size=5), bounds, st.booleans())
def test_a_cube_keeps_exactly_the_points_of_its_constraints(constraints, question, is_integer):
    cube = Cube.everything(frozenset("x" if is_integer else "")).assuming(constraints)
    grid = [{"x": Rational(n, 1 if is_integer else 12)} for n in range(-240, 241)]
    inside = [at for at in grid if all(c.holds(at) for c in constraints)]
    assert inside == [at for at in grid if all(c.holds(at) for c in cube.constraints)]
    if (answer := cube.decide(question)) is not None:
        assert all(question.holds(at) == answer for at in inside)


@pytest.mark.parametrize(
    "distribution, moments",
    [
        (Uniform(), ["1/2", "1/3", "1/4", "1/5"]),
        (Normal(), [0, 1, 0, 3]),
        (UniformInt(-2, 3), [Fraction(sum(n**k for n in range(-2, 4)), 6) for k in (1, 2, 3, 4)]),
        (MeanOnly(Rational(2), None, None), [2, None, None, None]),
    ],
)
def test_moments(distribution, moments):
    expected = [None if each is None else rational(Fraction(each)) for each in moments]
    assert [moment(distribution, power) for power in (1, 2, 3, 4)] == expected
