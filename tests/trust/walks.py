"""Walks on the whole line, whose truth follows from the drifts of their steps."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random

_SIZES = [Fraction(1, 2), Fraction(1, 2), Fraction(1, 1000), Fraction(1, 10**12)]
DRIFTS = [*(-size for size in _SIZES), *[Fraction(0)] * 3, *_SIZES]

_WHOLE_STEPS = {
    "coin": lambda d: f"2 * bernoulli({(1 + d) / 2}) - 1",
    "lopsided": lambda d: f"choice({(1 + d) / 4}: 3, {(3 - d) / 4}: -1)",
    "idle": lambda d: f"choice({(1 + d) / 4}: 2, 1/2: 0, {(1 - d) / 4}: -2)",
}
_REAL_STEPS = {
    "die": lambda d: f"uniform_int(-20, 20) + ({d})",
    "uniform": lambda d: f"uniform({d - 1}, {d + 1})",
    "triangular": lambda d: f"uniform(0, 1) - uniform(0, 1) + ({d})",
    "squared": lambda d: f"3 * uniform(0, 1)^2 + ({d - 1})",
    "normal": lambda d: f"normal({d}, 2)",
}
_MEAN_ONLY_STEPS = {
    "bounded": lambda d: f"[{d}, -1, 2]",
    "wild": lambda d: f"[{d}, -infty, infty]",
}
_STEPS = _WHOLE_STEPS | _REAL_STEPS | _MEAN_ONLY_STEPS


@dataclass(frozen=True)
class Step:
    kind: str
    drift: Fraction

    def heads(self, direction):
        return self.drift * direction > 0

    def gets(self, direction):
        """A fair step gets anywhere in the end, unless it may be a step of always 0."""
        return self.heads(direction) or (self.drift == 0 and self.kind not in _MEAN_ONLY_STEPS)

    def __str__(self):
        return _STEPS[self.kind](self.drift)


@dataclass(frozen=True)
class Question:
    formula: str
    guard: str
    update: str
    holds: Callable[[Step], bool]
    """Under a choice of steps it holds if it does for each: the scheduler can keep to the worst."""


_DOWN, _UP = -1, 1
_FREE, _REFLECTED = "x + ({})", "max(0, x + ({}))"
_QUESTIONS = [
    Question("F terminated", "x > 0", _FREE, lambda step: step.gets(_DOWN)),
    Question("F terminated", "x < 10", _FREE, lambda step: step.gets(_UP)),
    Question("G F x <= 0", "true", _FREE, lambda step: step.gets(_DOWN)),
    Question("G (x < 7 -> F x > 9)", "true", _FREE, lambda step: step.gets(_UP)),
    Question("F G x < 0", "true", _FREE, lambda step: step.heads(_DOWN)),
    Question("F G x > 0", "true", _FREE, lambda step: step.heads(_UP)),
    Question("G F x == 0", "true", _REFLECTED, lambda step: step.gets(_DOWN)),
    Question("F G x > 3", "true", _REFLECTED, lambda step: step.heads(_UP)),
]


@dataclass(frozen=True)
class Walk:
    question: Question
    steps: tuple[Step, ...]
    start: str

    @property
    def truths(self):
        return {"walk": all(map(self.question.holds, self.steps))}

    def __str__(self):
        question = self.question
        keyword = "int" if all(step.kind in _WHOLE_STEPS for step in self.steps) else "var"
        moves = [f"x := {question.update.format(step)}" for step in self.steps]
        body = moves[0] if len(moves) == 1 else "if * then {} else {} fi".format(*moves)
        header = f"{keyword} x{self.start}; spec walk: {question.formula};"
        return f"{header}\nwhile {question.guard} do {body} od"


def walk(seed):
    rng = Random(seed)
    kinds = rng.choices(list(_STEPS), k=rng.choice([1, 1, 2]))
    steps = tuple(Step(kind, rng.choice(DRIFTS)) for kind in kinds)
    return Walk(rng.choice(_QUESTIONS), steps, rng.choice([" = 5", "; require x >= 0"]))
