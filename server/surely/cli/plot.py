"""Sample runs as a line chart made of characters."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise
from typing import TypeGuard

from rich.text import Text

ROWS = 10
_COLOURS = ("blue", "green", "yellow", "magenta", "cyan", "red")
_BRAILLE_BLANK = 0x2800
_BRAILLE_DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
"""A Braille character is a grid of dots, four high and two wide, with a bit for each."""

Run = Sequence[float | None]
Point = tuple[int, int]


class _Canvas:
    def __init__(self, columns: int) -> None:
        self.width, self.height = 2 * columns, 4 * ROWS
        self._cells = [[(0, "")] * columns for _ in range(ROWS)]

    def line(self, start: Point, end: Point, colour: str) -> None:
        across, down = end[0] - start[0], end[1] - start[1]
        count = max(abs(across), abs(down), 1)
        for step in range(count + 1):
            row, dot_row = divmod(start[1] + round(down * step / count), 4)
            column, dot_column = divmod(start[0] + round(across * step / count), 2)
            dots, _ = self._cells[row][column]
            self._cells[row][column] = dots | _BRAILLE_DOTS[dot_row][dot_column], colour

    def row(self, number: int, braille: bool) -> Text:
        text = Text()
        for dots, colour in self._cells[number]:
            text.append(" " if not dots else chr(_BRAILLE_BLANK + dots) if braille else "*", colour)
        return text


def plot(runs: Sequence[Run], width: int, braille: bool) -> Iterator[Text]:
    values = [value for run in runs for value in run if _is_drawn(value)]
    if not values:
        yield Text("  (no values in these runs)", "dim")
        return
    low, high, last = min(values), max(values), max(map(len, runs)) - 1
    if low == high:
        yield Text(f"  always {low:.6g}")
        return
    if last == 0:
        yield Text(f"  from {low:.6g} to {high:.6g}, and no run took a step")
        return
    labels = {0: f"{high:.4g}", ROWS - 1: f"{low:.4g}"}
    margin = max(6, *map(len, labels.values()))
    columns = max(10, width - margin - 3)
    canvas = _Canvas(columns)

    def point(step: int, value: float | None) -> Point | None:
        if not _is_drawn(value):
            return None
        depth = (high / 2 - value / 2) / (high / 2 - low / 2 or 1)  # Halves cannot overflow.
        return round(step / last * (canvas.width - 1)), round(depth * (canvas.height - 1))

    for run, colour in zip(runs, cycle(_COLOURS)):
        for start, end in pairwise([*(point(*each) for each in enumerate(run)), None]):
            if start:
                canvas.line(start, end or start, colour)
    for number in range(ROWS):
        axis = f"{labels.get(number, ''):>{margin}} {'┤' if number in labels else '│'}"
        yield Text.assemble((axis, "dim"), canvas.row(number, braille))
    yield Text(f"{'':{margin + 2}}0{f'step {last}':>{columns - 1}}", "dim")


def _is_drawn(value: float | None) -> TypeGuard[float]:
    return value is not None and math.isfinite(value)
