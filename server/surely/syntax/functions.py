"""The functions and distributions of the language."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Function:
    name: str
    parameters: tuple[str, ...]
    meaning: str
    draws: bool = False
    variadic: bool = False

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(self.parameters)}{', ...' if self.variadic else ''})"

    def takes(self, count: int) -> bool:
        if self.variadic:
            return count >= len(self.parameters)
        return count == len(self.parameters) or (self.name == "ndet" and count == 0)


FUNCTIONS = {
    function.name: function
    for function in (
        Function("abs", ("x",), "The absolute value."),
        Function("min", ("a", "b"), "The least of two or more values.", variadic=True),
        Function("max", ("a", "b"), "The greatest of two or more values.", variadic=True),
        Function(
            "ndet",
            ("low", "high"),
            "A value that the scheduler picks, from `low` to `high`. `ndet()` has no bounds.",
        ),
        Function("uniform", ("low", "high"), "A real, uniform from `low` to `high`.", draws=True),
        Function(
            "uniform_int",
            ("low", "high"),
            "An integer, uniform from `low` to `high` inclusive. Both are constant integers.",
            draws=True,
        ),
        Function("bernoulli", ("p",), "1 with probability `p`, and otherwise 0.", draws=True),
        Function(
            "normal",
            ("mean", "sd"),
            "A real, normally distributed with this mean and standard deviation.",
            draws=True,
        ),
        Function(
            "choice",
            ("p1: value1", "p2: value2"),
            "Each value with its probability. The probabilities sum to 1.",
            draws=True,
            variadic=True,
        ),
    )
}

PROB = Function("prob", ("p",), "A test that succeeds with probability `p`.")
AT = Function("at", ("label",), "Holds just before the statement with this label.")
CALLABLE = {**FUNCTIONS, PROB.name: PROB, AT.name: AT}
