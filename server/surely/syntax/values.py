"""Checks expressions: what must be constant is, and every distribution is well formed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from surely.syntax import limits, tree
from surely.syntax.constants import bounded, is_natural, value_of
from surely.syntax.diagnostics import Diagnostic, Span, error
from surely.syntax.functions import AT, FUNCTIONS, PROB
from surely.syntax.habits import FUNCTION_NAMES
from surely.syntax.scope import Value
from surely.syntax.spelling import closest, suggesting
from surely.syntax.walk import fold


@dataclass(frozen=True)
class Facts:
    """What is known of an expression without running it."""

    span: Span
    value: Fraction | None = None
    degree: int = 1
    fraction: tree.Node | None = None
    """The part that keeps it from being surely an integer, if any."""
    chance: tree.Node | None = None
    """Its first draw or `ndet`, if any."""
    faulty: bool = False
    """It holds a mistake that is already reported, so nothing more is said of it."""


class _Mistake(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


def _demand(holds: object, code: str, span: Span, message: str) -> None:
    if not holds:
        raise _Mistake(error(code, span, message))


def _constant(facts: Facts, what: str) -> Fraction:
    if facts.value is None:
        raise _Mistake(error("not-constant", facts.span, f"{what} must be constant"))
    return facts.value


def _certain(facts: Facts, what: str) -> None:
    if facts.chance:
        raise _Mistake(misplaced_chance(facts.chance, what))


def misplaced_chance(chance: tree.Node, place: str) -> Diagnostic:
    what = "`ndet`" if isinstance(chance, tree.Call) and chance.function == "ndet" else "a draw"
    return error("misplaced", chance.span, f"{what} cannot be part of {place}")


class ValueChecker:
    def __init__(self, values: Mapping[str, Value]) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.constants: dict[str, Fraction] = {}
        self._values = values

    def check(self, node: tree.Expression | tree.Test) -> Facts:
        return fold(node, self._visit)

    def _visit(self, node: tree.Node, parts: list[Facts]) -> Facts:
        try:
            if isinstance(node, tree.Call):
                _check_signature(node)
            if not any(part.faulty for part in parts):
                _check_operands(node, parts)
                return self._name(node) if isinstance(node, tree.Name) else _combine(node, parts)
        except _Mistake as mistake:
            self.diagnostics.append(mistake.diagnostic)
        except OverflowError:
            self.diagnostics.append(limits.too_many_digits(node.span))
        return Facts(node.span, faulty=True)

    def _name(self, name: tree.Name) -> Facts:
        if name.text in self.constants:
            return _constant_facts(name, self.constants[name.text])
        declaration = self._values.get(name.text)
        if isinstance(declaration, tree.Variable):
            return Facts(name.span, fraction=None if declaration.integer else name)
        return Facts(name.span, faulty=True)


def _constant_facts(node: tree.Node, value: Fraction) -> Facts:
    return Facts(node.span, value, degree=0, fraction=None if value.denominator == 1 else node)


def _combine(node: tree.Node, parts: list[Facts]) -> Facts:
    value = value_of(node, [part.value for part in parts], {})
    if value is not None:
        return _constant_facts(node, value)
    degree = max(1, _degree(node, parts))
    if degree > limits.MAX_DEGREE:
        raise _Mistake(limits.degree_too_high(node.span))
    inner_chance = next((part.chance for part in parts if part.chance), None)
    chance = node if _is_chance(node) else inner_chance
    return Facts(node.span, None, degree, _fraction(node, parts), chance)


def _is_chance(node: tree.Node) -> bool:
    if isinstance(node, tree.Call):
        return node.function == "ndet" or FUNCTIONS[node.function].draws
    return isinstance(node, tree.Choice | tree.MeanOnly)


def _degree(node: tree.Node, parts: list[Facts]) -> int:
    match node:
        case tree.Arithmetic(operator="*"):
            return parts[0].degree + parts[1].degree
        case tree.Arithmetic(operator="^"):
            return parts[0].degree * int(parts[1].value or 0)
    return max((part.degree for part in parts), default=0)


def _fraction(node: tree.Node, parts: list[Facts]) -> tree.Node | None:
    match node:
        case tree.Call(function="ndet" | "bernoulli" | "uniform_int"):
            return None
        case tree.Call(function="uniform" | "normal") | tree.MeanOnly():
            return node
        case tree.Arithmetic(operator="/"):
            return node
        case tree.Choice():
            parts = parts[1::2]
    return next((part.fraction for part in parts if part.fraction), None)


def _check_signature(call: tree.Call) -> None:
    name = call.function
    _demand(name != PROB.name, "misplaced", call.span, "`prob(p)` is a test; use `bernoulli(p)`")
    _demand(name != AT.name, "type", call.span, "`at` is a condition, and has no number as value")
    if name not in FUNCTIONS:
        word = Span(call.span.start, call.span.start + len(name))
        meant = FUNCTION_NAMES.get(name.lower()) or closest(name, FUNCTIONS)
        known = "" if meant else "; there are " + ", ".join(f"`{each}`" for each in FUNCTIONS)
        unknown = error("unknown-function", word, f"there is no function `{name}`{known}")
        raise _Mistake(suggesting(unknown, meant))
    function, count = FUNCTIONS[name], len(call.arguments)
    usage = f"`{function.signature}`" + (" or `ndet()`" if name == "ndet" else "")
    message = f"expected {usage}, but this has {count} argument{'' if count == 1 else 's'}"
    _demand(function.takes(count), "arity", call.span, message)


def _check_operands(node: tree.Node, parts: list[Facts]) -> None:
    match node:
        case tree.Arithmetic(operator="/"):
            divisor = _constant(parts[1], "a divisor")
            _demand(divisor, "division-by-zero", parts[1].span, "this divisor is zero")
        case tree.Arithmetic(operator="^"):
            exponent = _constant(parts[1], "an exponent")
            message = f"an exponent must be a natural number, but this is {exponent}"
            _demand(is_natural(exponent), "exponent", parts[1].span, message)
        case tree.Prob() | tree.Call(function="bernoulli"):
            _check_probability(parts[0])
        case tree.Choice():
            _check_distribution(node, parts[::2])
        case tree.Call(function="uniform"):
            _check_order(node, parts)
        case tree.Call(function="uniform_int"):
            for bound in parts:
                whole = _constant(bound, "a bound of `uniform_int`").denominator == 1
                _demand(whole, "distribution", bound.span, "this bound must be an integer")
            _check_order(node, parts)
        case tree.Call(function="normal"):
            message = "a standard deviation cannot be negative"
            _demand((parts[1].value or 0) >= 0, "distribution", parts[1].span, message)
        case tree.Call(function="ndet"):
            for bound in parts:
                _certain(bound, "a bound of `ndet`")
        case tree.MeanOnly():
            mean, *bounds = (_constant(part, "each part of `[mean, low, high]`") for part in parts)
            inside = (not node.low or bounds[0] <= mean) and (not node.high or mean <= bounds[-1])
            message = f"in `[mean, low, high]` the mean, here {mean}, must lie within the bounds"
            _demand(inside, "distribution", node.span, message)


def _check_order(node: tree.Node, bounds: Sequence[Facts]) -> None:
    low, high = (bound.value for bound in bounds)
    if low is not None and high is not None:
        message = f"the lower bound {low} is above the upper bound {high}"
        _demand(low <= high, "distribution", node.span, message)


def _check_probability(probability: Facts) -> None:
    _certain(probability, "a probability")
    if probability.value is not None:
        message = f"a probability lies between 0 and 1, but this is {probability.value}"
        _demand(0 <= probability.value <= 1, "probability", probability.span, message)


def _check_distribution(node: tree.Node, probabilities: Sequence[Facts]) -> None:
    total = Fraction(0)
    for probability in probabilities:
        _check_probability(probability)
        total = bounded(total + (probability.value or 0))
    if all(probability.value is not None for probability in probabilities):
        message = f"these probabilities sum to {total}, not to 1"
        _demand(total == 1, "probability", node.span, message)
    message = f"the constant probabilities here already sum to {total}, which is more than 1"
    _demand(total <= 1, "probability", node.span, message)
