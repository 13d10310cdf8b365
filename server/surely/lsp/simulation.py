"""The request for sample runs."""

from dataclasses import fields
from typing import Any

from surely.lsp.requests import document_of, failure
from surely.lsp.session import Session
from surely.lsp.status import Json
from surely.syntax.diagnostics import Severity
from surely.workers import calls
from surely.workers.failures import WorkerError


def register(session: Session) -> None:
    @session.server.feature("surely/simulate")
    async def simulate(params: Any) -> Json:
        document = document_of(session, params)
        given = {each.name: getattr(params, each.name, None) for each in fields(calls.Sampling)}
        try:
            sampling = calls.Sampling(**{k: v for k, v in given.items() if v is not None})
            simulation = await calls.simulate(
                session.pool, document.text, document.options, sampling, document.previous
            )
        except (ValueError, WorkerError) as error:
            raise failure(f"Cannot simulate: {error}.") from error
        problems = [
            each
            for each in simulation.diagnostics
            if each.severity is Severity.ERROR or not simulation.endings
        ]
        if problems:
            raise failure(f"Cannot simulate: {problems[0].message.removesuffix('.')}.")
        return {
            "seed": simulation.seed,
            "series": [
                {"name": each.name, "isRanking": each.is_ranking, "runs": each.runs}
                for each in simulation.series
            ],
            "endings": simulation.endings,
        }
