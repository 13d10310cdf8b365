"""A stored certificate against a program, with no search."""

from collections.abc import Iterator

from surely.model.limits import LimitExceeded
from surely.model.properties import Goal, goals, properties
from surely.model.spot_translator import SpotMissing
from surely.pipeline.loading import BadInput, load
from surely.proof.certificate import Evidence, Invalid
from surely.proof.checker import check
from surely.proof.files import smtlib
from surely.proof.files.reading import read
from surely.report.data import Recheck, Verdict
from surely.report.phrasing import Source

_LONGEST_PROBLEM = 400
_REFUSALS = (BadInput, Invalid, LimitExceeded, SpotMissing)


def recheck(text: str, certificate: str) -> Recheck:
    try:
        source = load(text)
        entries = list(_entries(source, certificate))
    except _REFUSALS as refusal:
        return Recheck(False, (), (_brief(str(refusal)),))
    verdicts, problems = [], []
    for name, evidence, asked in entries:
        try:
            holds = check(evidence, source.program, asked).holds
            verdicts.append((name, Verdict.VERIFIED if holds else Verdict.REFUTED))
        except _REFUSALS as refusal:
            problems.append(_brief(f"`{name}`: {refusal}"))
    covered = {name for name, _, _ in entries}
    uncovered = tuple(claim.name for claim in properties(source.tree) if claim.name not in covered)
    return Recheck(not problems, tuple(verdicts), tuple(problems), uncovered)


def obligations_as_smtlib(text: str, certificate: str) -> str:
    """Raises `ValueError` if the program is bad, or the certificate does not fit it."""
    try:
        source = load(text)
        return smtlib.HEADER + "".join(
            query
            for name, evidence, asked in _entries(source, certificate)
            for query in smtlib.queries(name, evidence, source.program, asked)
        )
    except _REFUSALS as refusal:
        raise ValueError(str(refusal)) from refusal


def _brief(problem: str) -> str:
    return problem if len(problem) <= _LONGEST_PROBLEM else f"{problem[:_LONGEST_PROBLEM]}…"


def _entries(source: Source, certificate: str) -> Iterator[tuple[str, Evidence, list[Goal]]]:
    claims = {claim.name: claim for claim in properties(source.tree)}
    stored = read(certificate)
    if not stored:
        raise Invalid("the certificate is about no property")
    for name, evidence in stored.items():
        if name not in claims:
            raise Invalid(f"the program has no property named `{name[:80]}`")
        yield name, evidence, goals(claims[name], source.tree, source.program)
