"""Checks a polynomial identity which shows that a cube is empty."""

from surely.model.cube import Cube
from surely.model.polynomial import total
from surely.proof.certificate import Identity


def refutes(identity: Identity, cube: Cube) -> bool:
    """In the cube each term is non-negative, so their sum cannot be a negative constant.

    Nor can it be 0 if some term is positive.
    """
    products, some_positive = [], False
    for term in identity:
        factors, weight = term.factors, term.weight
        if any(factor.relation == "!=" or not cube.decide(factor) for factor in factors):
            return False
        if all(factor.relation != "==" for factor in factors):
            if not weight.is_constant or weight.offset <= 0:
                return False
            strict = all(factor.is_strict for factor in factors)
            some_positive |= strict and term.root.is_constant and bool(term.root)
        product = weight * term.root * term.root
        for factor in factors:
            product *= factor.slack
        products.append(product)
    result = total(products)
    return result.is_constant and (result.offset < 0 or (result.offset == 0 and some_positive))
