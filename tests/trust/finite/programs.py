"""Statements, formulas and programs as the generator makes them, and their text."""

from textwrap import indent

from trust.finite.terms import Term, term

STAR = "*"
_BINARY = {"<->": -3, "->": -2, "or": 1, "and": 2, "U": 2.5, "R": 2.5, "W": 2.5}


@term
class Temporal(Term):
    """Any operator of a formula. Its leaves are conditions."""

    symbol: str
    operands: tuple[Term, ...]

    @property
    def tightness(self):
        return _BINARY.get(self.symbol, 3)

    def __str__(self):
        if len(self.operands) == 1:
            return f"{self.symbol} {self.operands[0].within(3)}"
        left, right = self.operands
        tighter = self.tightness + 0.1
        groups_right = self.symbol in ("U", "R", "W", "->")
        right_text = right.within(self.tightness if groups_right else tighter)
        return f"{left.within(tighter)} {self.symbol} {right_text}"


@term
class Assign:
    names: tuple[str, ...]
    values: tuple[Term, ...]

    def __str__(self):
        return f"{', '.join(self.names)} := {', '.join(map(str, self.values))}"


@term
class Simple:
    keyword: str
    """`skip`, `break`, `goto`, `assume` or `assert`."""
    argument: Term | str = ""

    def __str__(self):
        return f"{self.keyword} {self.argument}".rstrip()


@term
class Labelled:
    label: str
    statement: object

    def __str__(self):
        return f"{self.label}: {self.statement}"


@term
class If:
    test: Term | str
    then: tuple
    otherwise: tuple = ()

    def __str__(self):
        match self.otherwise:
            case ():
                rest = "fi"
            case (If() as chained,):
                rest = f"el{chained}"
            case block:
                rest = f"else\n{_block(block)}\nfi"
        return f"if {self.test} then\n{_block(self.then)}\n{rest}"


@term
class While:
    test: Term | str
    body: tuple
    invariant: Term | None = None

    def __str__(self):
        hint = f" invariant {self.invariant}" if self.invariant else ""
        return f"while {self.test}{hint} do\n{_block(self.body)}\nod"


@term
class Choose:
    arms: tuple[tuple[Term, tuple], ...]

    def __str__(self):
        arms = "".join(f"when {guard} then\n{_block(body)}\n" for guard, body in self.arms)
        return f"choose\n{arms}end"


@term
class Declaration:
    keyword: str
    name: str
    initial: Term | range
    """A range makes it an input."""

    def __str__(self):
        if not isinstance(self.initial, range):
            return f"{self.keyword} {self.name} = {self.initial};"
        bounds = f"{self.name} >= {self.initial[0]} and {self.name} <= {self.initial[-1]}"
        return f"{self.keyword} {self.name}; require {bounds};"


@term
class Program:
    declarations: tuple[Declaration, ...]
    spec: Term | None
    body: tuple

    def __str__(self):
        spec = [f"spec {self.spec};"] if self.spec else []
        return "\n".join([*map(str, self.declarations), *spec, ";\n".join(map(str, self.body))])


def _block(statements):
    return indent(";\n".join(map(str, statements)), "  ")
