"""A witness's run, statement by statement, shortened to what matters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from surely.model.expressions import is_uncertain
from surely.model.polynomial import Rational
from surely.model.product import Product
from surely.model.program import START, Assign, Choose, Draw, Flip, Pick, successors
from surely.model.steps import Node, Visit, visits
from surely.proof.certificate import Witness
from surely.proof.witnesses import State, initial_state, take
from surely.report.phrasing import Source, number
from surely.search.runs.values import extremes
from surely.syntax import tree
from surely.syntax.printing import show

_MAX_PERIOD = 12
_HEAD, _TAIL = 8, 10
"""How many events a long run keeps at each end."""

Values = Mapping[str, Rational]


@dataclass(frozen=True)
class Event:
    statement: int
    text: str
    values: Values
    """Afterwards."""
    outcomes: tuple[int, ...] = ()
    """With the statement, tells whether two events are the same but for their numbers."""


@dataclass(frozen=True)
class Story:
    events: list[Event]
    """Starts with the initial values."""
    stop: int
    """The location that the run ends at."""
    values: Values


def story(witness: Witness, product: Product, source: Source) -> Story:
    program = product.program
    state = initial_state(witness.initial, product)
    groups: list[list[tuple[Visit, Values]]] = [[]]
    values, stop = state.values, START
    for stride in witness.strides:
        assert isinstance(state.node, Node)
        branch = product.transitions(state.node)[stride.transition].branches[stride.branch]
        values = _with_pins(state)
        # A draw that nothing reads has no value in the stride, and any will do.
        unread = {symbol: extremes(draw)[-1] for symbol, draw in program.draws.items()}
        known = {**unread, **values, **stride.values}
        trails = ([(v, _after(v, values, known)) for v in visits(t)] for t in branch.trails)
        for visit, after in next(trail for trail in trails if _is_possible(trail, product)):
            groups += [[]] if program.is_visible(visit.location) else []
            groups[-1].append((visit, values := after))
        state, stop = take(state, stride, product), branch.stop
    header, *statements = groups
    first = header[-1][1] if header else witness.initial
    events = [Event(START, "the run starts", first)]
    events += (event for group in statements if (event := _event(group, product, source)))
    return Story(events[:1] + _shortened(events[1:]), stop, values)


def _with_pins(state: State) -> Values:
    pinned = state.node.pinned if isinstance(state.node, Node) else ()
    return {**state.values, **{name: Rational(value) for name, value in pinned}}


def _after(visit: Visit, before: Values, known: Values) -> Values:
    return {**before, **{name: poly.evaluate(known) for name, poly in visit.values.items()}}


def _is_possible(trail: Sequence[tuple[Visit, Values]], product: Product) -> bool:
    actions = ((product.program.locations[v.location].action, v, values) for v, values in trail)
    return all(
        action.outcomes[visit.outcome][0].evaluate(values) > 0
        for action, visit, values in actions
        if isinstance(action, Flip)
    )


def _event(group: Sequence[tuple[Visit, Values]], product: Product, source: Source) -> Event | None:
    """None for a statement that decides nothing and changes nothing that matters."""
    program = product.program
    statement, (last, values) = group[0][0].location, group[-1]
    origin, action = program.locations[statement].origin, program.locations[last.location].action
    clauses = list(_uncertain_values(group, product))
    if decision := decision_words(last, source):
        clauses.append(decision)
    elif isinstance(origin, tree.Assign) and isinstance(action, Assign):
        if product.live[action.next].isdisjoint(action.values):
            return None
        targets = ", ".join(target.text for target in origin.targets)
        text = f"`{targets} := {', '.join(map(show, origin.values))}`"
        clauses = [f"{text}, where {clauses[0]}", *clauses[1:]] if clauses else [text]
    elif isinstance(origin, tree.Assume) and clauses:
        clauses.append(f"`{show(origin.condition)}` holds")
    elif isinstance(origin, tree.If | tree.While) and clauses:
        clauses.append(f"`{show(origin.test)}` {'fails' if last.outcome else 'holds'}")
    if not clauses:
        return None
    matter = frozenset[str]().union(*(product.live[n] for n in successors(action)))
    shown = {name: value for name, value in values.items() if name in matter}
    return Event(statement, ", and ".join(clauses), shown, tuple(v.outcome for v, _ in group))


def decision_words(visit: Visit, source: Source) -> str:
    """What a coin or the scheduler decided at the head of a statement; else empty."""
    place = source.program.locations[visit.location]
    origin, taken = place.origin, not visit.outcome
    if isinstance(origin, tree.Choose) and isinstance(place.action, Choose):
        arm = origin.arms[visit.outcome]
        line = source.lines.line_of(arm.span.start)
        return f"the scheduler takes the arm on line {line}"
    if isinstance(origin, tree.If | tree.While):
        if isinstance(place.action, Flip):
            return f"`{show(origin.test)}` comes up {'true' if taken else 'false'}"
        if isinstance(place.action, Choose) and isinstance(origin, tree.If):
            return f"the scheduler takes the `{'then' if taken else 'else'}` branch"
        if isinstance(place.action, Choose):
            return f"the scheduler {'stays in' if taken else 'leaves'} the loop"
    return ""


def _uncertain_values(group: Sequence[tuple[Visit, Values]], product: Product) -> Iterator[str]:
    temporaries: dict[tree.Expression, str] = {}
    for visit, _ in group:
        place = product.program.locations[visit.location]
        if isinstance(place.origin, tree.Expression) and is_uncertain(place.origin):
            if isinstance(place.action, Draw | Pick):
                temporaries[place.origin] = place.action.variable
            elif isinstance(place.action, Assign):
                temporaries[place.origin] = min(place.action.values)
    values = group[-1][1]
    for origin, name in temporaries.items():
        if name in values:
            value = number(values[name])
            is_pick = isinstance(origin, tree.Call) and origin.function == "ndet"
            text = show(origin)
            yield (
                f"the scheduler picks {value} for `{text}`"
                if is_pick
                else f"`{text}` draws {value}"
            )


def _shortened(events: list[Event]) -> list[Event]:
    """Tell a repeated stretch once, and leave out the middle of what is still too long."""
    shapes = [(event.statement, event.outcomes) for event in events]
    told: list[Event] = []
    start = 0
    while start < len(events):
        period, times = max(
            ((p, _repeats(shapes, start, p)) for p in range(1, _MAX_PERIOD + 1)),
            key=lambda pair: pair[0] * pair[1] if pair[1] > 2 else 0,
        )
        if times <= 2:
            told.append(events[start])
            start += 1
            continue
        told += events[start : start + period]
        start += period * times
        what = "the last step repeats" if period == 1 else f"the last {period} steps repeat"
        told.append(replace(events[start - 1], text=f"{what} {times - 1:,} more times"))
    if (extra := len(told) - _HEAD - _TAIL) > 1:
        told[_HEAD:-_TAIL] = [replace(told[-_TAIL - 1], text=f"{extra:,} more steps follow")]
    return told


def _repeats(shapes: Sequence[object], start: int, period: int) -> int:
    pattern, times = shapes[start : start + period], 1
    while shapes[start + times * period : start + (times + 1) * period] == pattern:
        times += 1
    return times
