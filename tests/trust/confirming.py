"""A second opinion on a certificate's obligations, from cvc5."""

import re

import cvc5

from surely.pipeline import obligations_as_smtlib

_MILLISECONDS = "10000"


def answers(text, certificate):
    """For each obligation, its rule and `unsat` if it holds, `sat` if it fails, or `unknown`."""
    *queries, rest = obligations_as_smtlib(text, certificate).split("(reset)")
    assert "(check-sat)" not in rest
    return [(re.search(r"^; '.*': (\w+)", query, re.M)[1], _answer(query)) for query in queries]


def broken_rules(text, certificate):
    return {rule for rule, answer in answers(text, certificate) if answer == "sat"}


def _answer(query):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", _MILLISECONDS)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, query, "obligation")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    answer = output.split()[0]
    assert answer in ("sat", "unsat", "unknown"), output
    return answer
