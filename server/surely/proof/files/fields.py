"""Typed access to untrusted JSON. Every mistake is `Invalid`, and says where it is."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TypeVar

from flint import fmpz

from surely.model.constraint import RELATIONS, Constraint, compare
from surely.model.limits import MAX_TERMS
from surely.model.polynomial import Poly, Rational, total
from surely.proof.certificate import Invalid
from surely.syntax.limits import MAX_DEGREE

_Type = TypeVar("_Type")
_RATIONAL = re.compile(r"(-?[0-9]{1,20000})(?:/([1-9][0-9]{0,19999}))?")
_INDEX = re.compile(r"[0-9]{1,9}")


@dataclass(frozen=True)
class Field:
    value: object
    path: str = ""

    def wrong(self, expected: str) -> Invalid:
        return Invalid(f"`{self.path[:200] or 'the file'}` must be {expected}")

    def _typed(self, kind: type[_Type], expected: str) -> _Type:
        if type(self.value) is not kind:
            raise self.wrong(expected)
        return self.value

    def __getitem__(self, name: str) -> Field:
        """A missing member is null."""
        return Field(self._typed(dict, "an object").get(name), f"{self.path}/{name}")

    @property
    def is_null(self) -> bool:
        return self.value is None

    def members(self) -> list[tuple[Field, Field]]:
        """Each name, and its value."""
        names = self._typed(dict, "an object")
        return [(Field(name, f"{self.path}/{name}"), self[name]) for name in names]

    def items(self, count: int | None = None) -> list[Field]:
        values = self._typed(list, "a list")
        if count not in (None, len(values)):
            raise self.wrong(f"a list of {count}")
        return [Field(value, f"{self.path}/{index}") for index, value in enumerate(values)]

    def text(self) -> str:
        return self._typed(str, "a string")

    def flag(self) -> bool:
        return self._typed(bool, "true or false")

    def integer(self) -> int:
        return self._typed(int, "an integer")

    def index(self) -> int:
        """A number that is the name of a member."""
        if not _INDEX.fullmatch(self.text()):
            raise self.wrong("a whole number")
        return int(self.text())

    def rational(self) -> Rational:
        match = _RATIONAL.fullmatch(self.text())
        if match is None:
            raise self.wrong('a fraction such as "-3/4"')
        return Rational(fmpz(match[1]), fmpz(match[2] or 1))

    def values(self) -> dict[str, Rational]:
        return {name.text(): value.rational() for name, value in self.members()}

    def poly(self) -> Poly:
        terms = [
            (() if name == "1" else tuple(sorted(name.split("*"))), coefficient)
            for name, coefficient in self.values().items()
        ]
        if len(terms) > MAX_TERMS or any(len(monomial) > MAX_DEGREE for monomial, _ in terms):
            raise self.wrong(f"within the limits of {MAX_TERMS:,} terms and degree {MAX_DEGREE}")
        return total(Poly({monomial: coefficient}) for monomial, coefficient in terms)

    def constraints(self) -> tuple[Constraint, ...]:
        return tuple(item.constraint() for item in self.items())

    def constraint(self) -> Constraint:
        poly, relation, bound = self.items(3)
        for known in RELATIONS:
            if relation.text() == known:
                return compare(poly.poly(), known, bound.rational())
        raise relation.wrong("a comparison")
