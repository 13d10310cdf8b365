"""Blocks as one exact system of linear equations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from flint import fmpq_mat

from surely.model.polynomial import Monomial, Poly, Rational, approximate
from surely.search.arithmetic.highs import Floats, Matrix
from surely.search.arithmetic.templates import KNOWN, Block

_FINEST_DENOMINATOR = 10**8


@dataclass(frozen=True)
class _Numeric:
    """A block in floating point, with its rows and its own columns numbered from 0."""

    rows: Mapping[Monomial, int]
    shared: Matrix
    own: Matrix
    right: Floats
    is_delicate: bool


_numeric_blocks: WeakKeyDictionary[Block, _Numeric] = WeakKeyDictionary()


def _numeric(block: Block) -> _Numeric:
    if block not in _numeric_blocks:
        rows: dict[Monomial, int] = {}

        def entries(polys: Iterator[tuple[int, Poly]], sign: float) -> Matrix:
            return Matrix.of(
                [
                    (rows.setdefault(monomial, len(rows)), column, sign * approximate(c))
                    for column, poly in polys
                    for monomial, c in poly.terms.items()
                ]
            )

        parts = block.template.parts
        shared = entries((item for item in parts.items() if item[0] != KNOWN), 1)
        own = entries(enumerate(generator.poly for generator in block.generators), -1)
        known = entries((item for item in parts.items() if item[0] == KNOWN), -1)
        right = np.zeros(len(rows))
        right[known.rows] = known.values
        delicate = any(c.q > _FINEST_DENOMINATOR for p in parts.values() for c in p.terms.values())
        _numeric_blocks[block] = _Numeric(rows, shared, own, right, delicate)
    return _numeric_blocks[block]


class Equations:
    """The columns are the unknowns, then each block's weights."""

    def __init__(self, blocks: Sequence[Block], unknowns: int) -> None:
        self.blocks = blocks
        self.unknowns = unknowns
        self.generators = [(n, g) for n, block in enumerate(blocks) for g in block.generators]

    @property
    def is_delicate(self) -> bool:
        """Whether floating point may miss what decides it."""
        return any(_numeric(block).is_delicate for block in self.blocks)

    @cached_property
    def is_signed(self) -> list[bool]:
        """For each column, whether it may be negative."""
        return [True] * self.unknowns + [generator.is_zero for _, generator in self.generators]

    def in_floats(self) -> tuple[Matrix, Floats]:
        """With one more column for each unknown, at the end, that holds its negative part."""
        rows, columns, values = [], [], []
        row, column, end = 0, self.unknowns, len(self.is_signed)
        for block in self.blocks:
            numeric = _numeric(block)
            shared, own = numeric.shared, numeric.own
            rows += [shared.rows + row, shared.rows + row, own.rows + row]
            columns += [shared.columns, shared.columns + end, own.columns + column]
            values += [shared.values, -shared.values, own.values]
            row, column = row + len(numeric.rows), column + len(block.generators)
        matrix = Matrix(np.concatenate(rows), np.concatenate(columns), np.concatenate(values))
        return matrix, np.concatenate([_numeric(block).right for block in self.blocks])

    def rows(self, columns: Sequence[int]) -> list[dict[int, Rational]]:
        """The equations when all other columns are 0. Each sums to 0, with 1 for `KNOWN`."""
        rows: dict[tuple[int, Monomial], dict[int, Rational]] = {}
        wanted = {KNOWN, *columns}
        entries = [
            (number, unknown, poly)
            for number, block in enumerate(self.blocks)
            for unknown, poly in block.template.parts.items()
            if unknown in wanted
        ]
        for column in columns:
            if column >= self.unknowns:
                number, generator = self.generators[column - self.unknowns]
                entries.append((number, column, -generator.poly))
        for number, column, poly in entries:
            for monomial, coefficient in poly.terms.items():
                rows.setdefault((number, monomial), {})[column] = coefficient
        return list(rows.values())

    def solve_on(self, columns: Sequence[int]) -> dict[int, Rational] | None:
        """An exact solution that uses only these columns, if they are independent and give one."""
        rows = self.rows(columns)
        position = {column: index for index, column in enumerate([*columns, KNOWN])}
        matrix = fmpq_mat(len(rows), len(position))
        for index, row in enumerate(rows):
            for column, coefficient in row.items():
                matrix[index, position[column]] = coefficient
        reduced, rank = matrix.rref()
        solution, pivot = {}, 0
        for index in range(rank):
            while not reduced[index, pivot]:
                pivot += 1
            if pivot == len(columns):
                return None
            if value := -reduced[index, len(columns)]:
                solution[columns[pivot]] = value
        return solution if all(v > 0 or self.is_signed[c] for c, v in solution.items()) else None
