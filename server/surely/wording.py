"""The phrases that the command line and the editor share."""

from surely.report.data import Evidence, Place, RunStep, Verdict

SYMBOLS = {Verdict.VERIFIED: "✓", Verdict.REFUTED: "✗", Verdict.UNKNOWN: "?", Verdict.TIMEOUT: "◷"}


def duration(seconds: float) -> str:
    return f"{max(seconds, 0.01):.2f} s" if seconds < 10 else f"{seconds:.0f} s"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def checked(evidence: Evidence) -> str:
    """Empty if there was nothing to check."""
    ways = {"by polynomial identities": evidence.by_identity, "by Z3": evidence.by_solver}
    used = {way: count for way, count in ways.items() if count}
    if not used:
        return ""
    how = ", ".join(f"{count:,} {way}" if len(used) > 1 else way for way, count in used.items())
    joint = ":" if len(used) > 1 else ","
    return f"{counted(sum(used.values()), 'obligation')} checked exactly{joint} {how}"


def values(step: RunStep) -> str:
    return ", ".join(f"{name} = {value}" for name, value in step.values)


def situation(place: Place, name_goal: bool) -> str:
    """What sets a place apart from the others at its statement."""
    case = place.case if "`" in place.case else f"`{place.case}`"
    parts = (
        f"for `{place.goal}`" if name_goal else "",
        place.state,
        f"when {case}" if place.case else "",
    )
    return ", ".join(filter(None, parts))
