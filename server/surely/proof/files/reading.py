"""JSON as evidence. Reading believes nothing: what it gives has yet to be checked."""

import json
from itertools import repeat

from surely.model.instances import Instance
from surely.model.polynomial import Rational
from surely.model.steps import Key, Layout, Node
from surely.proof.certificate import (
    Argument,
    Barrier,
    Chance,
    Component,
    Evidence,
    Exit,
    Functions,
    Invalid,
    Lazy,
    Noise,
    Proof,
    Steady,
    Stride,
    Tail,
    Term,
    Variant,
    Witness,
)
from surely.proof.files import FORMAT, VERSION
from surely.proof.files.fields import Field

MAX_STRIDES = 200_000


def read(text: str) -> dict[str, Evidence]:
    """By the name of each property. Raises `Invalid`."""
    try:
        root = Field(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise Invalid(f"this is not JSON: {error}") from error
    if root["format"].value != FORMAT:
        raise Invalid("this is not a Surely certificate")
    if (version := root["version"].integer()) != VERSION:
        advice = ": upgrade Surely to read it" if version > VERSION else ""
        raise Invalid(f"the certificate has format version {version}, not {VERSION}{advice}")
    return {name.text(): _evidence(entry) for name, entry in root["properties"].members()}


def _evidence(entry: Field) -> Evidence:
    witness = entry["witness"]
    if witness.is_null:
        proofs = entry["proofs"].items()
        return tuple(Proof(_layout(each["layout"]), _Reader(each).argument()) for each in proofs)
    return Witness(
        witness["goal"].integer(),
        _layout(witness["layout"]),
        witness["initial"].values(),
        _strides(witness["strides"]),
        None if witness["tail"].is_null else _Reader(witness["tail"]).tail(),
        Instance(witness["parameters"].values(), _intervals(witness["spreads"])),
    )


def _layout(field: Field) -> Layout:
    return Layout(
        frozenset(cut.integer() for cut in field["cuts"].items()),
        frozenset(pin.text() for pin in field["pins"].items()),
        {location.index(): splits.constraints() for location, splits in field["splits"].members()},
        field["history"].flag(),
    )


def _strides(field: Field) -> tuple[Stride, ...]:
    strides: list[Stride] = []
    for each in field.items():
        times = each["times"].integer()
        if not 0 < times <= MAX_STRIDES - len(strides):
            raise each["times"].wrong(f"positive, and within the limit of {MAX_STRIDES:,} strides")
        stride = Stride(
            each["transition"].integer(), each["branch"].integer(), each["values"].values()
        )
        strides += repeat(stride, times)
    return tuple(strides)


def _node(field: Field) -> Node:
    pinned = sorted((name.text(), value.integer()) for name, value in field["pinned"].members())
    return Node(
        field["location"].integer(),
        field["state"].integer(),
        tuple(pinned),
        field["cell"].constraints(),
        field["in_cell"].flag(),
        field["after"].integer(),
    )


def _intervals(field: Field) -> dict[str, tuple[Rational, Rational]]:
    ends = {symbol.text(): pair.items(2) for symbol, pair in field.members()}
    return {symbol: (low.rational(), high.rational()) for symbol, (low, high) in ends.items()}


def _chance(field: Field) -> Chance:
    floor = None if field["floor"].is_null else field["floor"].rational()
    return Chance(field["branch"].integer(), _intervals(field["box"]), floor)


def _term(field: Field) -> Term:
    return Term(field["weight"].poly(), field["root"].poly(), field["factors"].constraints())


class _Reader:
    """Of one argument, which names nodes by their position."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.nodes = [_node(each) for each in field["nodes"].items()]
        if len(set(self.nodes)) < len(self.nodes):
            raise field["nodes"].wrong("distinct")

    def argument(self) -> Argument:
        field = self.field
        invariants = (each["invariant"].constraints() for each in field["nodes"].items())
        return Argument(
            dict(zip(self.nodes, invariants, strict=True)),
            frozenset(self.keys(field["live"])),
            tuple(tuple(map(self.component, block.items())) for block in field["blocks"].items()),
            field["leaving_rule"].flag(),
            {n.text(): tuple(map(_term, i.items())) for n, i in field["identities"].members()},
        )

    def tail(self) -> Tail:
        field, barrier = self.field, self.field["barrier"]
        picks = {
            self.key(key): {symbol.text(): value.poly() for symbol, value in values.members()}
            for key, values in field["picks"].members()
        }
        return Tail(
            field["pair"].integer(),
            picks,
            None
            if barrier.is_null
            else Barrier(self.functions(barrier["functions"]), self.noise(barrier)),
            self.argument(),
        )

    def component(self, field: Field) -> Component:
        match field["rule"].text():
            case "lazy":
                return Lazy(
                    self.functions(field["functions"]),
                    self.keys(field["ranked"]),
                    self.drops(field),
                    frozenset(self.keys(field["never_rises"])),
                    field["strong"].flag(),
                    None if field["pace"].is_null else self.functions(field["pace"]),
                )
            case "variant":
                return Variant(
                    self.functions(field["functions"]),
                    self.drops(field),
                    self.functions(field["ceiling"]),
                )
            case "steady":
                closed = frozenset(self.keys(field["closed"]))
                return Steady(self.functions(field["functions"]), self.noise(field), closed)
            case "exit":
                return Exit(self.key(field["transition"]), _chance(field["chance"]))
        raise field["rule"].wrong("lazy, variant, steady or exit")

    def functions(self, field: Field) -> Functions:
        return {self.node(node): poly.poly() for node, poly in field.members()}

    def noise(self, owner: Field) -> Noise:
        members = owner["noise"].members()
        return {self.key(key): tuple(b.poly() for b in bounds.items()) for key, bounds in members}

    def drops(self, owner: Field) -> dict[Key, Chance]:
        return {self.key(key): _chance(chance) for key, chance in owner["drops"].members()}

    def keys(self, field: Field) -> tuple[Key, ...]:
        return tuple(dict.fromkeys(map(self.key, field.items())))

    def key(self, field: Field) -> Key:
        node, _, position = field.text().partition(".")
        return self.node(Field(node, field.path)), Field(position, field.path).index()

    def node(self, field: Field) -> Node:
        if field.index() >= len(self.nodes):
            raise field.wrong("about a node in the list")
        return self.nodes[field.index()]
