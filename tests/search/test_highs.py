"""The work that a linear program is charged."""

import highspy
import numpy as np

from surely.search.arithmetic.highs import INFINITY, Highs, Matrix
from surely.search.budget import Budget


def test_an_iteration_count_that_highs_disowns_is_not_charged(monkeypatch):
    budget = Budget(60)
    highs = Highs(budget)
    highs.load(Matrix.of([(0, 0, 2.0)]), np.array([4.0]), np.zeros(1), np.full(1, INFINITY))
    unset = (highspy.HighsStatus.kWarning, 10**9)
    monkeypatch.setattr(highspy.Highs, "getInfoValue", lambda *_: unset)
    assert highs.minimise(np.ones(1)) == [2.0]
    assert budget.spent < 1_000
