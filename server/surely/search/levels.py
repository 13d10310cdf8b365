"""How hard one attempt tries."""

from typing import NamedTuple

from surely.search.invariants.candidates import Detail
from surely.search.ranking.blocks import Reach


class Level(NamedTuple):
    detail: Detail
    """Of the invariants."""
    reach: Reach
    """Of the ranking."""


QUICK = Level(Detail.BOUNDS, Reach.BASIC)
LINEAR = Level(Detail.RELATIONS, Reach.LINEAR)
NON_LINEAR_FACTS = Level(Detail.POLYNOMIALS, Reach.LINEAR)
QUADRATIC = Level(Detail.POLYNOMIALS, Reach.QUADRATIC)
UTMOST = Level(Detail.SMT, Reach.CUBIC)
