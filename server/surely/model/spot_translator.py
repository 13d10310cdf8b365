"""Any formula, through Spot's deterministic parity automata."""

from collections.abc import Hashable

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

    automaton = spot.translate(spot_syntax(formula), "parity min even", "deterministic", "complete")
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

    def reads(condition: "buddy.bdd", letter: Letter) -> bool:
        while condition not in (buddy.bddtrue, buddy.bddfalse):
            holds = letter[atoms[buddy.bdd_var(condition)]]
            condition = buddy.bdd_high(condition) if holds else buddy.bdd_low(condition)
        return bool(condition == buddy.bddtrue)

    def step(state: Hashable, letter: Letter) -> tuple[Hashable, Marks]:
        edge = next(edge for edge in automaton.out(state) if reads(edge.cond, letter))
        return edge.dst, marks(min(edge.acc.sets(), default=uncoloured))

    return Machine(automaton.get_init_state_number(), step, pairs)
