"""Invariant templates: a polynomial at each node that keeps the runs away from a transition."""

from collections.abc import Iterator, Sequence

from surely.model.constraint import Constraint, compare
from surely.model.polynomial import Rational
from surely.model.product import INITIAL, Product
from surely.model.steps import Transition
from surely.search.arithmetic.templates import zero
from surely.search.invariants.fixpoint import Invariants
from surely.search.ranking.encoding import Encoding
from surely.search.toolbox import Toolbox

_FACTORS = (Rational(1), Rational(1, 2), Rational(2))
_MAX_TARGETS = 6


def separators(
    product: Product,
    invariants: Invariants,
    unwanted: Sequence[Transition],
    degree: int,
    tools: Toolbox,
) -> Iterator[Constraint]:
    """Facts `p <= 0`, where `p` starts at 0 and is positive on an unwanted guard.

    That `p <= 0` is preserved is not linear in `p`. For a fixed positive `c`, `p' <= c * p` is.
    """
    live = invariants.live
    encoding = Encoding(live, Transition.onward, invariants.facts, degree, product, tools)
    for target in unwanted[:_MAX_TARGETS]:
        apart = encoding.holds(encoding.eta[target.source] - 1, target.source, target.guard)
        for factor in _FACTORS:
            steps = [
                b for t in live if t.key != target.key for b in encoding.never_rises(t, factor)
            ]
            if (
                solution := encoding.solve([zero(encoding.eta[INITIAL]), apart, *steps])
            ) is not None:
                functions = encoding.functions(solution).values()
                yield from (compare(poly, "<=") for poly in functions if not poly.is_constant)
                break
