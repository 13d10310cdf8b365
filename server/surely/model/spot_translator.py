"""Any formula, through Spot's deterministic parity automata."""

from collections.abc import Hashable, Mapping
from typing import Any, cast

from surely.model.limits import (
    MAX_AUTOMATON_STATES,
    MAX_SPOT_OPERATORS,
    MAX_SPOT_UNTILS,
    LimitExceeded,
)
from surely.model.ltl import Letter, Ltl, Machine, Marks

_SPOT_SYMBOLS = {"not": "!", "and": "&", "or": "|"}


class SpotMissing(Exception):
    def __init__(self) -> None:
        super().__init__(
            "This formula needs Spot, which is not installed. Install it into Surely's Python with "
            "`conda install -c conda-forge spot`, or on Linux x86-64 with `pip install spottl`."
        )


def spot_syntax(formula: Ltl) -> str:
    if isinstance(formula, int):
        return f"p{formula}"
    symbol = _SPOT_SYMBOLS.get(formula.symbol, formula.symbol)
    operands = [f"({spot_syntax(operand)})" for operand in formula.operands]
    return f"{symbol}{operands[0]}" if len(operands) == 1 else f" {symbol} ".join(operands)


def _count(formula: Ltl, symbols: str) -> int:
    if isinstance(formula, int):
        return 0
    return (formula.symbol in symbols) + sum(_count(each, symbols) for each in formula.operands)


def translate(formula: Ltl) -> Machine:
    if _count(formula, "GFXURW") > MAX_SPOT_OPERATORS:
        raise LimitExceeded("temporal operators in a formula that needs Spot", MAX_SPOT_OPERATORS)
    if _count(formula, "URW") > MAX_SPOT_UNTILS:
        raise LimitExceeded("of `U`, `R` and `W` in a formula that needs Spot", MAX_SPOT_UNTILS)
    try:
        import spot
        from spot import buddy
    except ImportError as error:
        raise SpotMissing from error

    # Spot orders variables and subformulas by age, so nothing of an earlier call may be alive:
    # a certificate names the automaton's states, and must find the same ones in any process.
    wishes = ("parity min even", "deterministic", "complete")
    automaton = spot.translate(spot_syntax(formula), *wishes, dict=spot.make_bdd_dict())
    if automaton.num_states() > MAX_AUTOMATON_STATES:
        raise LimitExceeded("automaton states", MAX_AUTOMATON_STATES)
    atoms = {automaton.register_ap(ap): int(ap.ap_name()[1:]) for ap in automaton.ap()}
    pairs = automaton.num_sets() // 2 + 1
    # An edge without a colour has the least important priority, whose parity Spot's header tells.
    uncoloured_accepts = automaton.acc().accepting(spot.mark_t())
    uncoloured = 2 * pairs - (2 if uncoloured_accepts else 1)

    def marks(priority: int) -> Marks:
        """Pair i has priority 2i + 1 as Fin, and every smaller priority as Inf."""
        fin = (priority % 2) << (priority // 2)
        return Marks(fin, sum(1 << pair for pair in range(pairs) if priority <= 2 * pair))

    edges = [
        [
            (_plain(edge.cond, atoms, buddy), edge.dst, min(edge.acc.sets(), default=uncoloured))
            for edge in automaton.out(state)
        ]
        for state in range(automaton.num_states())
    ]

    def step(state: Hashable, letter: Letter) -> tuple[Hashable, Marks]:
        outgoing = edges[cast(int, state)]
        return next(
            (to, marks(priority)) for test, to, priority in outgoing if _reads(test, letter)
        )

    return Machine(automaton.get_init_state_number(), step, pairs)


_Test = bool | tuple[int, "_Test", "_Test"]
"""An atom, what to ask if it holds, and what if it does not."""


def _plain(condition: Any, atoms: Mapping[int, int], buddy: Any) -> _Test:
    if condition in (buddy.bddtrue, buddy.bddfalse):
        return bool(condition == buddy.bddtrue)
    yes, no = buddy.bdd_high(condition), buddy.bdd_low(condition)
    return atoms[buddy.bdd_var(condition)], _plain(yes, atoms, buddy), _plain(no, atoms, buddy)


def _reads(test: _Test, letter: Letter) -> bool:
    while not isinstance(test, bool):
        atom, yes, no = test
        test = yes if letter[atom] else no
    return test
