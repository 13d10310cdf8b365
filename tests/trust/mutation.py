"""Changes a certificate so that it stays well formed, and only its mathematics can be wrong."""

import json
import re
from copy import deepcopy
from fractions import Fraction

from surely import Options, verify

_RELATIONS = ("<", "<=", ">", ">=", "==", "!=")
_MAX_LENGTH = 6_000
_DROPPABLE = (
    *("live", "identities", "ranked", "drops", "never_rises", "closed", "noise", "functions"),
    *("strides", "picks", "box", "factors", "pace", "ceiling", "spreads"),
)


def certificate_of(text):
    """As JSON values. None if there is none soon, or it is too long to check many times."""
    certificate = verify(text, Options(timeout=1)).certificate
    return json.loads(certificate) if certificate and len(certificate) < _MAX_LENGTH else None


def slots(value):
    """Every container and key inside a JSON value."""
    keys = range(len(value)) if isinstance(value, list) else ()
    for key in value if isinstance(value, dict) else keys:
        yield value, key
        yield from slots(value[key])


def members(value, *names):
    """The values of all members with these names, unless they are empty."""
    return [owner[key] for owner, key in slots(value) if key in names and owner[key]]


def without_identities(certificate):
    """A stale identity is rejected at once. Without it, the obligation itself is judged."""
    bare = deepcopy(certificate)
    for identities in members(bare, "identities"):
        identities.clear()
    return bare


def mutant(certificate, rng):
    """The name of a change, and a copy of the certificate that differs by it."""
    while True:
        copy, change = deepcopy(certificate), rng.choice(CHANGES)
        try:
            change(copy["properties"], rng)
        except IndexError:  # The certificate has no such part.
            continue
        if copy != certificate:
            return change.__name__, copy


def _replace(entries, rng, is_suitable, replacement):
    owner, key = rng.choice([(o, k) for o, k in slots(entries) if is_suitable(o[k])])
    owner[key] = replacement(owner[key])


def _drop_from(container, rng):
    del container[rng.choice(list(container) if type(container) is dict else range(len(container)))]


def _some_constraint(entries, rng):
    forms = [owner[0] for owner, key in slots(entries) if owner[key] in _RELATIONS]
    return [dict(rng.choice(forms)), rng.choice(_RELATIONS), str(rng.randint(-1, 3))]


def change_a_coefficient(entries, rng):
    def nudged(text):
        value, tiny = Fraction(text), Fraction(1, 10**30)
        return str(rng.choice([-value, 0, value / 2, value + 1, value - 1, value - tiny]))

    _replace(entries, rng, lambda v: type(v) is str and re.fullmatch(r"-?\d+(/\d+)?", v), nudged)


def change_a_relation(entries, rng):
    _replace(entries, rng, lambda v: v in _RELATIONS, lambda _: rng.choice(_RELATIONS))


def change_an_index(entries, rng):
    _replace(entries, rng, lambda v: type(v) is int, lambda v: v + rng.choice([-1, 1]))


def flip_a_flag(entries, rng):
    _replace(entries, rng, lambda v: type(v) is bool, lambda v: not v)


def drop_a_part(entries, rng):
    _drop_from(rng.choice(members(entries, *_DROPPABLE)), rng)


def weaken_an_invariant(entries, rng):
    _drop_from(rng.choice(members(entries, "invariant")), rng)


def invent_an_invariant(entries, rng):
    node = rng.choice(rng.choice(members(entries, "nodes")))
    node["invariant"].append(_some_constraint(entries, rng))


def _blocks(entries):
    return [block for blocks in members(entries, "blocks") for block in blocks if block]


def drop_a_component(entries, rng):
    _drop_from(rng.choice(_blocks(entries)), rng)


def reorder_components(entries, rng):
    rng.shuffle(rng.choice(_blocks(entries)))


def move_a_transition(entries, rng):
    """To a component that did not rank it, from the one that did, if any."""
    argument = rng.choice([owner for owner, key in slots(entries) if key == "blocks"])
    rankings = members(rng.choice(argument["blocks"]), "ranked")
    transition, receiver = rng.choice(argument["live"]), rng.choice(rankings)
    for ranked in rankings:
        ranked[:] = [each for each in ranked if each != transition]
    receiver.append(transition)


def claim_the_worst_case(entries, rng):
    argument = rng.choice([owner for owner, key in slots(entries) if key == "blocks"])
    lazy = [each for block in argument["blocks"] for each in block if each["rule"] == "lazy"]
    rng.choice(lazy)["never_rises"] = list(argument["live"])


def change_the_layout(entries, rng):
    layout, location = rng.choice(members(entries, "layout")), rng.randint(1, 6)
    match rng.choice(["cuts", "pins", "splits"]):
        case "cuts":
            layout["cuts"] = sorted(set(layout["cuts"]) ^ {location})
        case "pins":
            layout["pins"] = sorted(set(layout["pins"]) ^ {rng.choice("xyz")})
        case "splits":
            layout["splits"][str(location)] = [_some_constraint(entries, rng)]


def drop_a_tail_or_barrier(entries, rng):
    owner, key = rng.choice([(o, k) for o, k in slots(entries) if k in ("tail", "barrier")])
    owner[key] = None


CHANGES = [
    *[change_a_coefficient] * 3,
    change_a_relation,
    change_an_index,
    flip_a_flag,
    drop_a_part,
    weaken_an_invariant,
    invent_an_invariant,
    drop_a_component,
    reorder_components,
    move_a_transition,
    claim_the_worst_case,
    change_the_layout,
    drop_a_tail_or_barrier,
]
