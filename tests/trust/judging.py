"""Holds Surely's verdicts against known truths."""

from collections import Counter
from unittest.mock import patch

from surely import Options, Verdict, verify
from surely.pipeline import deciding, recheck
from surely.proof.certificate import Invalid
from surely.proof.checker import check

TIMEOUT = 1.0
"""Short, so that many programs get their turn."""
_SHOWN = 8
VERDICT_FOR = {True: Verdict.VERIFIED, False: Verdict.REFUTED}


class Scorecard:
    def __init__(self):
        self.faults = []
        self.programs = 0
        self.undecided = set()
        self.asked, self.decided = Counter(), Counter()

    def judge(self, title, text, truths, **options):
        """Undecided is no fault. A crash is, and so is a candidate that the checker turns down."""
        self.programs += 1
        try:
            problems = list(self._problems(text, truths, Options(TIMEOUT, **options)))
        except Exception as crash:
            problems = [repr(crash)]
        self.faults += [f"{title}: {problem}\n{text}" for problem in problems]

    def _problems(self, text, truths, options):
        report, rejections = _verify_noting_rejections(text, options)
        yield from rejections
        verdicts = {result.name: result.verdict for result in report.results}
        if verdicts.keys() != truths.keys():
            yield f"the results are {list(verdicts)}, with {report.diagnostics}"
            return
        for name, truth in truths.items():
            self.asked[truth] += 1
            self.decided[truth] += verdicts[name] is VERDICT_FOR[truth]
            if verdicts[name] is VERDICT_FOR[not truth]:
                yield f"`{name}` is wrongly {verdicts[name]}"
        decided = {name: v for name, v in verdicts.items() if v in VERDICT_FOR.values()}
        if decided != verdicts:
            self.undecided.add(text)
        if decided and dict((again := recheck(text, report.certificate)).verdicts) != decided:
            yield f"the certificate file does not bear out the verdicts: {again.problems}"

    def require(self, share_decided):
        """The share keeps a verifier that decides nothing from passing."""
        print(self)
        for text in sorted(self.undecided, key=len)[:_SHOWN]:
            print("undecided:", " ".join(text.split()))
        assert not self.faults, "\n\n".join(self.faults)
        for truth in (True, False):
            assert self.decided[truth] >= share_decided * self.asked[truth] > 0

    def __str__(self):
        shares = (
            f"{self.decided[truth]} of {self.asked[truth]} {word} properties"
            for truth, word in ((True, "true"), (False, "false"))
        )
        return f"{self.programs} programs, {len(self.faults)} faults; decided {', '.join(shares)}"


def _verify_noting_rejections(text, options):
    """A report mentions a rejection only if nothing better was found later."""
    rejections = []

    def noting(*arguments):
        try:
            return check(*arguments)
        except Invalid as rejection:
            rejections.append(f"the checker turned down a candidate: {rejection}")
            raise

    with patch.object(deciding, "check", noting):
        return verify(text, options), rejections
