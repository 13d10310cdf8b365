"""Which real variables only ever hold integers."""

from dataclasses import replace

from surely.model.program import START, Assign, Draw, Pick, Program
from surely.syntax import tree
from surely.syntax.walk import walk


def with_inferred_integers(program: Program, source: tree.Program) -> Program:
    """Count as integers the variables that are only ever given integers before they are read."""
    claims = [n for n in walk(source.body) if isinstance(n, tree.Assert | tree.Invariant)]
    parts = (part for claim in [*source.specs, *claims] for part in walk(claim))
    observed = frozenset(part.text for part in parts if isinstance(part, tree.Name))
    inputs = program.live_variables(observed)[START]
    actions = [location.action for location in program.locations]
    assigned = [item for a in actions if isinstance(a, Assign) for item in a.values.items()]
    sampled = {a.variable for a in actions if isinstance(a, Draw | Pick)}
    integers = frozenset(name for name, _ in assigned) - inputs - sampled | program.integers
    while doubtful := {
        name
        for name, poly in assigned
        if name in integers and name not in program.integers
        if not poly.is_integer_valued(integers)
    }:
        integers -= doubtful
    return replace(program, integers=integers)
