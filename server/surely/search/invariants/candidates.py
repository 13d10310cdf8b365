"""The facts that are worth trying at each node: the rungs of the invariant ladder."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from functools import cached_property
from itertools import combinations

from surely.model.constraint import Constraint, compare, constraints_in
from surely.model.distributions import has_density
from surely.model.polynomial import Poly, Rational
from surely.model.product import Product
from surely.model.program import START, Assign, conditions, is_symbol, is_temporary
from surely.model.steps import Node
from surely.search.arithmetic.bounds import Bound
from surely.search.arithmetic.prover import Effort

_MAX_RELATED = 8
"""Variables whose pairs are all tried."""
_MAX_FORMS = 150


class Detail(IntEnum):
    BOUNDS = 0
    """Bounds on variables, and on what the guards compare."""
    RELATIONS = 1
    """Also sums and differences, and what the assignments suggest."""
    POLYNOMIALS = 2
    """Also non-linear forms, with products of constraints."""
    SMT = 3
    """Also signs and guards that only Z3 can follow."""


class Candidates:
    def __init__(
        self,
        product: Product,
        detail: Detail,
        focus: Sequence[str] = (),
        suggested: Sequence[Constraint] = (),
    ) -> None:
        """`focus` lists the variables to relate, and `suggested` facts found in some other way."""
        self.product = product
        self.detail = detail
        self.focus = focus
        program = product.program
        tested = [c for place in program.locations for c in conditions(place.action)]
        self.hints = [
            c for hints in program.hints.values() for h in hints for c in constraints_in(h)
        ]
        self.atoms = [c for atom in product.automaton.atoms for c in constraints_in(atom)]
        self.suggested = list(suggested)
        guards = [c for condition in tested for c in constraints_in(condition)]
        self.mentioned = list(dict.fromkeys([*self.hints, *self.atoms, *suggested, *guards]))
        self._forms: dict[Node, list[Poly]] = {}
        self._stops: dict[Poly, dict[Rational, None]] = {}
        self._note(self.mentioned)

    @property
    def effort(self) -> Effort:
        return max(Effort.LINEAR, Effort(self.detail))

    def effort_for(self, guess: Constraint) -> Effort:
        return Effort.GLANCE if guess.relation == "!=" and not self.detail else self.effort

    def directions(self, node: Node) -> list[Poly]:
        """The polynomials to bound from below."""
        return [side for form in self.forms(node) for side in (form, -form)]

    def thresholds(self, direction: Poly) -> list[Bound]:
        scale, form = direction.normal_form
        values = [Rational(0), *(scale * value for value in self._stops.get(form, ()))]
        stops = [Bound(value + shift, False) for value in values for shift in (0, 1, -1)]
        is_real = not form.variables <= self.product.program.integers
        return stops + [Bound(value, True) for value in values if is_real]

    def guesses(self, node: Node) -> list[Constraint]:
        """Facts that are kept or dropped whole."""
        if node.location == START:
            return []
        guesses = list(self._disequalities)
        if self.detail is Detail.SMT:
            names = [name for name in self.focus if name in self.product.variables(node)]
            signs = [compare(Poly.variable(n), r) for n in names for r in (">=", ">", "<=", "<")]
            claims = [c for claim in self.atoms for c in claim.alternatives()]
            guesses += [*self.hints, *self.suggested, *claims, *signs]
        return list(dict.fromkeys(self._local(node, guesses)))

    def forms(self, node: Node) -> list[Poly]:
        if node.location == START:
            return []
        if node not in self._forms:
            names = self.product.variables(node)
            pinned = _pinned(node)
            guards = [c for t in self.product.transitions(node) for c in t.guard.constraints]
            self._note([*guards, *node.cell])
            polys = [Poly.variable(name) for name in sorted(names)]
            polys += [constraint.form for constraint in (*node.cell, *guards)]
            self._forms[node] = []  # A cycle ends here.
            if names:
                polys += [form.substitute(pinned) for form in self._general_forms]
                polys += self._needed_later(node)
            forms = dict.fromkeys(p.normal_form[1] for p in polys if p.variables <= names)
            wanted = [form for form in forms if form and self._is_affordable(form)]
            self._forms[node] = wanted[: len(names) + _MAX_FORMS]
        return self._forms[node]

    def _is_affordable(self, form: Poly) -> bool:
        if form.degree == 1 or form in self._claimed_forms:
            return True
        if self.detail and form in self._equated_forms:
            return True
        return self.detail >= Detail.POLYNOMIALS and form.degree <= 3

    @cached_property
    def _equated_forms(self) -> set[Poly]:
        """A guard that tests an equation mostly tests what the program keeps."""
        return {constraint.form for constraint in self.mentioned if constraint.relation == "=="}

    @cached_property
    def _claimed_forms(self) -> set[Poly]:
        return {constraint.form for constraint in (*self.hints, *self.atoms, *self.suggested)}

    @cached_property
    def _general_forms(self) -> list[Poly]:
        forms = [constraint.form for constraint in self.mentioned]
        if self.detail:
            related = [Poly.variable(name) for name in self.focus[:_MAX_RELATED]]
            forms += self._from_assignments()
            forms += [a + b * sign for a, b in combinations(related, 2) for sign in (-1, 1)]
        return list(dict.fromkeys(form for form in forms if len(form.terms) > 1 or form.degree > 1))

    def _from_assignments(self) -> Iterator[Poly]:
        """Each `x - e` for `x := e`: constant just after it, or the size of its step."""
        for location in self.product.program.locations:
            if isinstance(location.action, Assign):
                for name, value in location.action.values.items():
                    if name in self.focus:
                        yield _without(Poly.variable(name) - value, is_temporary)

    def _needed_later(self, node: Node) -> Iterator[Poly]:
        """Between loop heads, what the next node's forms are made of."""
        if node.location in self.product.program.loop_heads and not self.detail:
            return
        updates: dict[Node, list[Mapping[str, Poly]]] = {}
        for transition in self.product.transitions(node):
            for _, branch, target in transition.onward():
                updates.setdefault(target, []).append(branch.update)
        for target, each in updates.items():
            if node.location in self.product.program.loop_heads:
                tested = (form for t in self.product.transitions(target) for form in t.guard.ranges)
                later = [f for f in dict.fromkeys(tested) if not f.variables.isdisjoint(self.focus)]
            else:
                later = self.forms(target)
            is_linear = all(form.degree == 1 for form in later)
            for update in map(dict, dict.fromkeys(_essence(u, is_linear) for u in each)):
                moved = (form for form in later if not form.variables.isdisjoint(update))
                yield from (_without(form.substitute(update), is_symbol) for form in moved)

    @cached_property
    def _disequalities(self) -> list[Constraint]:
        if not self.detail and not any(map(has_density, self.product.program.draws.values())):
            return []
        # A draw with a density misses any one value, also the edge of an atom.
        exact = [c for c in self.mentioned if c.relation in ("==", "!=")] + self.atoms
        return [Constraint(constraint.form, "!=", constraint.bound) for constraint in exact]

    def _local(self, node: Node, facts: Iterable[Constraint]) -> Iterator[Constraint]:
        names, pinned = self.product.variables(node), _pinned(node)
        for fact in facts:
            local = fact.substitute(pinned)
            if local.form and local.form.variables <= names:
                yield local

    def _note(self, constraints: Iterable[Constraint]) -> None:
        for constraint in constraints:
            self._stops.setdefault(constraint.form, {})[constraint.bound] = None


def _essence(update: Mapping[str, Poly], is_linear: bool) -> tuple[tuple[str, Poly], ...]:
    """Adding a constant makes no difference to a linear form."""
    polys = {name: poly - poly.offset if is_linear else poly for name, poly in update.items()}
    return tuple((name, poly) for name, poly in polys.items() if poly != Poly.variable(name))


def _pinned(node: Node) -> dict[str, Poly]:
    return {name: Poly.constant(value) for name, value in node.pinned}


def _without(poly: Poly, is_dropped: Callable[[str], bool]) -> Poly:
    return Poly({m: c for m, c in poly.terms.items() if not any(map(is_dropped, m))})
