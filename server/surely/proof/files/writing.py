"""Evidence as JSON. docs/certificates.md describes the format."""

import json
from collections.abc import Iterable, Mapping
from itertools import groupby

from surely.model.constraint import Constraint
from surely.model.polynomial import Poly, Rational
from surely.model.steps import Key, Layout, Node
from surely.proof.certificate import (
    Argument,
    Chance,
    Component,
    Evidence,
    Exit,
    Functions,
    Lazy,
    Noise,
    Steady,
    Stride,
    Tail,
    Term,
    Variant,
    Witness,
)
from surely.proof.files import FORMAT, VERSION

Json = dict[str, object]


def write(evidence: Mapping[str, Evidence]) -> str:
    """By the name of each property. Each takes one line."""
    entries = ",\n".join(
        f" {json.dumps(name)}: {json.dumps(_evidence(each))}" for name, each in evidence.items()
    )
    return f'{{"format": "{FORMAT}", "version": {VERSION}, "properties": {{\n{entries}\n}}}}\n'


def _evidence(evidence: Evidence) -> Json:
    if not isinstance(evidence, Witness):
        proofs = [{"layout": _layout(p.layout), **_Writer(p.argument).argument()} for p in evidence]
        return {"proofs": proofs}
    tail = evidence.tail
    witness = {
        "goal": evidence.goal,
        "layout": _layout(evidence.layout),
        "parameters": _values(evidence.instance.parameters),
        "spreads": _intervals(evidence.instance.spreads),
        "initial": _values(evidence.initial),
        "strides": [_stride(each, len(list(same))) for each, same in groupby(evidence.strides)],
        "tail": _Writer(tail.argument).tail(tail) if tail else None,
    }
    return {"witness": witness}


def _layout(layout: Layout) -> Json:
    return {
        "cuts": sorted(layout.cuts),
        "pins": sorted(layout.pins),
        "splits": {str(location): _constraints(each) for location, each in layout.splits.items()},
        "history": layout.history,
    }


def _stride(stride: Stride, times: int) -> Json:
    values = _values(stride.values)
    return {
        "transition": stride.transition,
        "branch": stride.branch,
        "values": values,
        "times": times,
    }


def _values(values: Mapping[str, Rational]) -> Json:
    return {name: str(values[name]) for name in sorted(values)}


def _poly(poly: Poly) -> Json:
    return {"*".join(monomial) or "1": str(poly.terms[monomial]) for monomial in sorted(poly.terms)}


def _constraints(constraints: Iterable[Constraint]) -> list[object]:
    return [[_poly(each.form), each.relation, str(each.bound)] for each in constraints]


def _intervals(ends: Mapping[str, tuple[Rational, Rational]]) -> Json:
    return {symbol: [str(low), str(high)] for symbol, (low, high) in ends.items()}


def _chance(chance: Chance) -> Json:
    return {
        "branch": chance.branch,
        "box": _intervals(chance.box),
        "floor": None if chance.floor is None else str(chance.floor),
    }


def _term(term: Term) -> Json:
    factors = _constraints(term.factors)
    return {"weight": _poly(term.weight), "root": _poly(term.root), "factors": factors}


class _Writer:
    """Names nodes by their position in one argument."""

    def __init__(self, argument: Argument) -> None:
        self.subject = argument
        self.numbers = {node: number for number, node in enumerate(argument.invariants)}

    def argument(self) -> Json:
        argument = self.subject
        return {
            "nodes": [self.node(node) for node in argument.invariants],
            "live": self.keys(argument.live),
            "leaving_rule": argument.uses_leaving_rule,
            "blocks": [[self.component(each) for each in block] for block in argument.blocks],
            "identities": {name: list(map(_term, i)) for name, i in argument.identities.items()},
        }

    def tail(self, tail: Tail) -> Json:
        barrier = tail.barrier
        picks = {
            self.key(key): {symbol: _poly(value) for symbol, value in values.items()}
            for key, values in tail.picks.items()
        }
        return {
            "pair": tail.pair,
            "picks": picks,
            "barrier": self.drifting(barrier.functions, barrier.noise) if barrier else None,
            **self.argument(),
        }

    def node(self, node: Node) -> Json:
        return {
            "location": node.location,
            "state": node.state,
            "pinned": dict(node.pinned),
            "cell": _constraints(node.cell),
            "in_cell": node.in_cell,
            "after": node.after,
            "invariant": _constraints(self.subject.invariants[node]),
        }

    def component(self, component: Component) -> Json:
        match component:
            case Lazy():
                return {
                    "rule": "lazy",
                    "functions": self.functions(component.functions),
                    "ranked": self.keys(component.ranked),
                    "drops": self.drops(component.drops),
                    "never_rises": self.keys(component.never_rises),
                    "strong": component.strong,
                    "pace": None if component.pace is None else self.functions(component.pace),
                }
            case Variant():
                return {
                    "rule": "variant",
                    "functions": self.functions(component.functions),
                    "drops": self.drops(component.drops),
                    "ceiling": self.functions(component.ceiling),
                }
            case Steady():
                drifting = self.drifting(component.functions, component.noise)
                return {"rule": "steady", **drifting, "closed": self.keys(component.closed)}
            case Exit(key, chance):
                return {"rule": "exit", "transition": self.key(key), "chance": _chance(chance)}

    def drifting(self, functions: Functions, noise: Noise) -> Json:
        bounds = {self.key(key): list(map(_poly, each)) for key, each in noise.items()}
        return {"functions": self.functions(functions), "noise": bounds}

    def functions(self, functions: Functions) -> Json:
        return {str(self.numbers[node]): _poly(poly) for node, poly in functions.items()}

    def drops(self, drops: Mapping[Key, Chance]) -> Json:
        return {self.key(key): _chance(chance) for key, chance in drops.items()}

    def keys(self, keys: Iterable[Key]) -> list[str]:
        return [self.key(key) for key in sorted(keys, key=lambda k: (self.numbers[k[0]], k[1]))]

    def key(self, key: Key) -> str:
        return f"{self.numbers[key[0]]}.{key[1]}"
