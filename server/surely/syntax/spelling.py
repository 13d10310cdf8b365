"""What a misspelt word was meant to be."""

from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches

from surely.syntax.diagnostics import Diagnostic, replacement

_LONGEST_WORD = 60


def closest(word: str, candidates: Iterable[str], likeness: float = 0.7) -> str | None:
    by_folded = {each.casefold(): each for each in sorted(candidates) if each != word}
    folded = word.casefold()[:_LONGEST_WORD]
    similar = get_close_matches(folded, by_folded, n=1, cutoff=likeness)
    # Two swapped letters leave too little of a short word for difflib.
    shuffled = (each for each in by_folded if sorted(each) == sorted(folded))
    best = similar[0] if similar else next(shuffled, None)
    return by_folded[best] if best else None


def suggesting(diagnostic: Diagnostic, meant: str | None) -> Diagnostic:
    """The diagnostic, offering to put `meant` in place of its span."""
    if meant is None:
        return diagnostic
    return replace(
        diagnostic,
        message=f"{diagnostic.message}; did you mean `{meant}`?",
        fixes=(replacement(diagnostic.span, meant), *diagnostic.fixes),
    )
