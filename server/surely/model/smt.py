"""Conditions as SMT-LIB text, and Z3's answers about them."""

from collections.abc import Sequence
from functools import cached_property

import z3

from surely.model.constraint import (
    Condition,
    Constraint,
    Junction,
    all_of,
    constraints_in,
    variables_of,
)
from surely.model.polynomial import Poly, Rational

_MAX_DEGREE = 8
_MAX_BITS = 500


def symbols(condition: Condition) -> dict[str, str]:
    """Names that no solver reserves."""
    return {name: f"v{index}" for index, name in enumerate(sorted(variables_of(condition)))}


def script(condition: Condition, integers: frozenset[str]) -> str:
    """Declarations, and the assertion of a condition that mentions no location."""
    names = symbols(condition)

    def number(value: Rational, integral: bool) -> str:
        size = abs(value)
        text = str(size) if integral else f"{size}.0" if size.q == 1 else f"(/ {size.p} {size.q})"
        return f"(- {text})" if value < 0 else text

    def term(poly: Poly, integral: bool) -> str:
        def variable(name: str) -> str:
            return f"(to_real {names[name]})" if name in integers and not integral else names[name]

        products = [
            _apply("*", [number(c, integral), *map(variable, monomial)], "")
            for monomial, c in poly.terms.items()
        ]
        return _apply("+", products, number(Rational(0), integral))

    def formula(part: Condition) -> str:
        if isinstance(part, Junction):
            operator, unit = ("and", "true") if part.conjunctive else ("or", "false")
            return _apply(operator, [formula(inner) for inner in part.parts], unit)
        assert isinstance(part, Constraint)
        integral = part.form.variables <= integers and part.bound.q == 1
        relation = {"==": "=", "!=": "distinct"}.get(part.relation, part.relation)
        return f"({relation} {term(part.form, integral)} {number(part.bound, integral)})"

    declarations = "".join(
        f"(declare-const {symbol} {'Int' if name in integers else 'Real'})\n"
        for name, symbol in names.items()
    )
    return f"{declarations}(assert {formula(condition)})\n"


def _apply(operator: str, arguments: list[str], unit: str) -> str:
    if len(arguments) < 2:
        return arguments[0] if arguments else unit
    return f"({operator} {' '.join(arguments)})"


def _is_modest(condition: Condition) -> bool:
    """On high powers, or products with huge numbers, Z3 runs far past any limit it is given."""
    constraints = constraints_in(condition)
    degree = max((constraint.form.degree for constraint in constraints), default=0)
    numbers = (n for c in constraints for n in (c.bound, *c.form.terms.values()))
    return degree <= 1 or (
        degree <= _MAX_DEGREE and all(n.height_bits() <= _MAX_BITS for n in numbers)
    )


class Smt:
    """Z3 with a budget in its own units of work, so that its answers are repeatable."""

    def __init__(self, effort: int) -> None:
        self.effort = effort

    @cached_property
    def _context(self) -> z3.Context:
        return z3.Context()

    def _solver(self, condition: Condition, integers: frozenset[str]) -> z3.Solver:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set("rlimit", self.effort)
        # Non-linear arithmetic can run long without counting its work.
        solver.set("timeout", self.effort // 200)
        solver.from_string(script(condition, integers))
        return solver

    def is_impossible(self, conditions: Sequence[Condition], integers: frozenset[str]) -> bool:
        """True only if the conditions are proved to contradict each other."""
        condition = all_of(conditions)
        return _is_modest(condition) and bool(self._solver(condition, integers).check() == z3.unsat)

    def example(
        self, conditions: Sequence[Condition], integers: frozenset[str]
    ) -> dict[str, Rational] | None:
        """Values that meet the conditions, if Z3 finds some. Irrational ones are rounded."""
        condition = all_of(conditions)
        solver = self._solver(condition, integers) if _is_modest(condition) else None
        if solver is None or solver.check() != z3.sat:
            return None
        model, values = solver.model(), {}
        for name, symbol in symbols(condition).items():
            constant = (z3.Int if name in integers else z3.Real)(symbol, self._context)
            value = model.eval(constant, model_completion=True)
            value = value.approx(6) if z3.is_algebraic_value(value) else value
            values[name] = Rational(value.as_string())
        return values
