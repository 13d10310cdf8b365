"""Random finite-state programs and formulas, each with its truth."""

from fractions import Fraction
from random import Random

from trust.finite.interpreter import Machine, TooLarge
from trust.finite.oracle import truths
from trust.finite.programs import (
    STAR,
    Assign,
    Choose,
    Declaration,
    If,
    Labelled,
    Program,
    Simple,
    Temporal,
    While,
)
from trust.finite.terms import (
    RELATIONS,
    BadProbability,
    Call,
    Choice,
    Coin,
    Continuous,
    Die,
    Infix,
    Literal,
    Ndet,
    Not,
    Place,
    Variable,
    holds,
    parts,
)

# In reverse Polish, where each `p` is another atom.
_PATTERNS = (
    *("p F", "p G", "p F G", "p G F", "p F G", "p G F", "p p U", "p p W", "p p R"),
    *("p p F -> G", "p p X -> G", "p p G -> G", "p p p U -> G", "p p X X -> G", "p p X and F"),
    *("p F G p F G ->", "p F G p F G and", "p G F p G F or", "p F p G or", "p F G p G F <->"),
)
_UNARY = ("G", "F", "X", "not")
_BINARY = ("U", "W", "R", "and", "or", "->", "<->")
_MIN_STATES = 8
_ATTEMPTS_AT_A_TRUTH = 12
_SHARE_OF_DULL_SPECS = 0.05


def instance(seed):
    """A program and its truths. Even seeds aim at a property that holds, odd ones at a failure."""
    rng = Random(seed)
    while True:
        generator = _Generator(rng)
        declarations, body = generator.declarations(), generator.body()
        try:
            machine = Machine(Program(declarations, None, body))
            scopes = [machine.scope(state) for state in machine.moves]
            for _ in range(_ATTEMPTS_AT_A_TRUTH if len(scopes) >= _MIN_STATES else 0):
                program = Program(declarations, generator.spec(), body)
                if not _atoms_vary(program.spec, scopes) and rng.random() > _SHARE_OF_DULL_SPECS:
                    continue
                truth = truths(program)
                if next(iter(truth.values())) == (seed % 2 == 0):
                    return program, truth
        except (TooLarge, BadProbability):
            continue


def _atoms_vary(formula, scopes):
    if isinstance(formula, Temporal):
        return all(_atoms_vary(operand, scopes) for operand in formula.operands)
    return formula is None or len({holds(formula, scope) for scope in scopes}) == 2


class _Generator:
    def __init__(self, rng):
        self.rng = rng
        self.integers = ["x", "y", "z"][: rng.choice([1, 2, 2, 2, 3])]
        self.reals = ["r"] if len(self.integers) < 3 and rng.random() < 0.2 else []
        self.top = rng.choice([1, 2, 3, 3, 4])
        self.may_block = rng.random() < 0.3
        self.labels = []
        self.unplaced = ["a", "b"][: rng.choice([0, 0, 1, 2])]

    def one_of(self, *weighted):
        """Calls one of the functions, each of which follows its weight."""
        return self.rng.choices(weighted[1::2], weighted[::2])[0]()

    # Programs

    def declarations(self):
        def initial():
            return self.one_of(
                6, self.number,
                3, lambda: range(self.rng.randint(-1, 0), self.rng.randint(1, self.top) + 1),
                1, lambda: Die(0, self.top),
            )  # fmt: skip

        integers = [Declaration("int", name, initial()) for name in self.integers]
        return (*integers, *(Declaration("var", name, self.number()) for name in self.reals))

    def body(self):
        while True:
            before = self.block(0, False) if self.rng.random() < 0.3 else ()
            after = self.block(1, False) if self.rng.random() < 0.3 else ()
            body = (*before, self.labelled(lambda: self.loop(2, forever=0.5)), *after)
            jumps = {each.argument for each in parts(body, Simple) if each.keyword == "goto"}
            if jumps <= set(self.labels):
                return body
            self.labels, self.unplaced = [], self.labels + self.unplaced

    def block(self, depth, in_loop):
        size = self.rng.choice([1, 1, 2, 2, 3] if depth else [1, 1, 2])
        return tuple(self.labelled(lambda: self.statement(depth, in_loop)) for _ in range(size))

    def labelled(self, make):
        if self.unplaced and self.rng.random() < 0.3:
            self.labels.append(self.unplaced.pop())
            return Labelled(self.labels[-1], make())
        return make()

    def statement(self, depth, in_loop):
        labels, nests = self.labels + self.unplaced, depth > 0
        return self.one_of(
            10, self.assignment,
            6 * nests, lambda: self.conditional(depth - 1, in_loop),
            2 * nests, lambda: self.choose(depth - 1, in_loop),
            1.5 * nests, lambda: self.loop(depth - 1, forever=0.1),
            0.5, lambda: Simple("skip"),
            0.4, lambda: Simple("assert", self.condition()),
            1.5 * self.may_block, lambda: Simple("assume", self.condition(draws=True)),
            0.7 * (in_loop and depth < 2), lambda: Simple("break"),
            0.8 * bool(labels and depth < 2), lambda: Simple("goto", self.rng.choice(labels)),
        )  # fmt: skip

    def loop(self, depth, forever):
        test = Literal(True) if self.rng.random() < forever else self.test()
        hint = self.condition() if self.rng.random() < 0.08 else None
        return While(test, self.block(depth, True), hint)

    def conditional(self, depth, in_loop):
        test, then = self.test(), self.block(depth, in_loop)
        otherwise = self.one_of(
            3, tuple,
            5, lambda: self.block(depth, in_loop),
            1, lambda: (self.conditional(depth, in_loop),),
        )  # fmt: skip
        return If(test, then, otherwise)

    def choose(self, depth, in_loop):
        guards = [self.condition() for _ in range(self.rng.randint(1, 2))]
        last = self.condition() if self.may_block else Literal(True)
        return Choose(tuple((guard, self.block(depth, in_loop)) for guard in [*guards, last]))

    def assignment(self):
        names = self.integers + self.reals
        names = self.rng.sample(names, 2 if len(names) > 1 and self.rng.random() < 0.2 else 1)
        return Assign(tuple(names), tuple(map(self.new_value, names)))

    # Expressions

    def new_value(self, name):
        if name in self.reals:
            half = Infix(self.variable(), "/", Literal(2))
            return self.one_of(2, self.number, 2, self.variable, 1, lambda: half, 1, self.draw)
        own, top = Variable(name), Literal(self.top)
        sign = self.rng.choice("+-")
        return self.one_of(
            3, self.number,
            1, self.variable,
            1, lambda: Infix(top, "-", self.variable()),
            1, lambda: Infix(own, sign, Literal(1)),
            2, lambda: Call("min", (Infix(own, "+", Literal(1)), top)),
            2, lambda: Call("max", (Literal(0), Infix(own, "-", Literal(1)))),
            3, self.draw,
            1.5, self.ndet,
            2, lambda: self.clamped(Infix(own, sign, self.expression(1))),
            2, lambda: self.clamped(self.expression(2)),
        )  # fmt: skip

    def clamped(self, value):
        return Call("max", (Literal(0), Call("min", (Literal(self.top), value))))

    def expression(self, depth):
        def inner():
            return self.expression(depth - 1)

        return self.one_of(
            1, self.number,
            2, self.variable,
            2, self.draw,
            1, self.ndet,
            4 * depth, lambda: Infix(inner(), self.rng.choice("++--*"), inner()),
            0.5 * depth, lambda: Call("abs", (Infix(inner(), "-", inner()),)),
            0.3 * depth, lambda: Infix(Infix(inner(), "-", Literal(1)), "^", Literal(2)),
        )  # fmt: skip

    def number(self):
        return Literal(self.rng.randint(0, self.top))

    def variable(self):
        return Variable(self.rng.choice(self.integers))

    def ndet(self):
        low = self.one_of(4, lambda: Literal(0), 1, self.variable)
        return Ndet(low, self.variable() if self.may_block else Literal(self.top))

    def draw(self):
        def option():
            return self.one_of(3, self.number, 2, self.variable, 0.3, self.draw)

        def choice():
            chance = self.chance()
            return Choice((chance, Infix(Literal(1), "-", chance)), (option(), option()))

        third = Literal(Fraction(1, 3))
        return self.one_of(
            3, lambda: Coin("bernoulli", self.chance()),
            2, lambda: Die(0, self.top),
            0.2, lambda: Call("min", (Die(0, 13), Literal(self.top))),
            2, choice,
            0.5, lambda: Choice((third,) * 3, (option(), option(), option())),
        )  # fmt: skip

    def wide(self):
        """Has too many values to be stored."""
        low = self.rng.randint(-1, 1)
        return self.one_of(
            3, lambda: Continuous("uniform", low, low + self.rng.randint(1, 3)),
            1, lambda: Continuous("normal", low, 1),
            2, lambda: Die(low - self.rng.choice([0, 12]), low + self.rng.choice([1, 14])),
            2, lambda: Ndet(Literal(0), self.number(), grain=Fraction(1, 2)),
        )  # fmt: skip

    def chance(self):
        return self.one_of(
            8, lambda: Literal(Fraction(self.rng.choice(["1/2", "1/3", "9/10", "1/1000"]))),
            0.5, lambda: Literal(self.rng.randint(0, 1)),
            2, lambda: Infix(self.variable(), "/", Literal(self.top + self.rng.randint(0, 1))),
        )  # fmt: skip

    # Conditions and formulas

    def test(self):
        return self.one_of(
            5, lambda: self.condition(draws=True),
            3, lambda: Coin("prob", self.chance()),
            2, lambda: STAR,
        )  # fmt: skip

    def condition(self, draws=False):
        def compared(left):
            return Infix(left, self.rng.choice(RELATIONS), self.number())

        return self.one_of(
            10, self.comparison,
            1, lambda: compared(Infix(self.variable(), self.rng.choice("+-*"), self.variable())),
            0.5, lambda: compared(Call("abs", (Infix(self.variable(), "-", Literal(1)),))),
            draws, lambda: compared(Infix(self.variable(), "+", self.draw())),
            draws, lambda: compared(self.wide()),
            draws, lambda: compared(Infix(self.wide(), "-", self.variable())),
            2, lambda: self.combined(lambda: self.condition(draws)),
        )  # fmt: skip

    def comparison(self):
        left, *others = self.rng.sample(names := self.integers + self.reals, len(names))
        right = self.one_of(
            5, self.number,
            bool(others), lambda: Variable(others[0]),
            2 * (left in self.reals), lambda: Literal(Fraction(1, 2)),
        )  # fmt: skip
        return Infix(Variable(left), self.rng.choice(RELATIONS), right)

    def combined(self, make):
        symbol = self.rng.choice(["and", "or", "not"])
        return Not(make()) if symbol == "not" else Infix(make(), symbol, make())

    def atom(self):
        return self.one_of(
            8, self.comparison,
            1, Place,
            3 * bool(self.labels), lambda: Place(self.rng.choice(self.labels)),
            1.5, lambda: self.combined(self.atom),
        )  # fmt: skip

    def spec(self):
        return self.one_of(1, lambda: None, 14, self.pattern, 9, lambda: self.formula(3))

    def pattern(self):
        stack = []
        for word in self.rng.choice(_PATTERNS).split():
            if word == "p":
                stack.append(self.atom())
            else:
                arity = 1 if word in _UNARY else 2
                stack[-arity:] = [Temporal(word, tuple(stack[-arity:]))]
        return stack.pop()

    def formula(self, depth):
        def inner():
            return self.formula(depth - 1) if depth > 1 and self.rng.random() < 0.7 else self.atom()

        return self.one_of(
            1, lambda: Temporal(self.rng.choice(_UNARY), (inner(),)),
            1, lambda: Temporal(self.rng.choice(_BINARY), (inner(), inner())),
        )  # fmt: skip
