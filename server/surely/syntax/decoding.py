"""Bytes to text, in whichever encoding an editor saved them."""

import codecs
import re
from dataclasses import dataclass

from surely.syntax.diagnostics import Diagnostic, Severity, Span, error
from surely.syntax.limits import MAX_CHARACTERS
from surely.syntax.lines import Lines
from surely.syntax.tokens import COMMENT, scan

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}


@dataclass(frozen=True)
class Decoded:
    text: str
    """Without a byte-order mark, and with its line breaks as they were."""
    diagnostics: tuple[Diagnostic, ...] = ()


def decode(data: bytes) -> Decoded:
    if encoding := _wide_encoding(data):
        escaped = data.decode(encoding, "replace").removeprefix("\ufeff")
    else:
        escaped = data.decode("utf-8-sig", "surrogateescape")
    if "\0" in escaped:
        line = Lines(escaped).line_of(escaped.index("\0"))
        message = f"this is not a text file: line {line} holds a NUL byte"
        return Decoded("", (error("encoding", Span(0, 0), message),))
    if not _ESCAPED_BYTE.search(escaped):
        return Decoded(escaped)
    text = escaped.translate(_WINDOWS_1252)
    return Decoded(text, _guess_warning(escaped, text))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    sample = data[:4096]
    if b"\0" in sample:
        # Without a mark, the right encoding is the one that shows the most plain characters.
        def plain_characters(encoding: str) -> int:
            return len(re.findall(r"[ -~\t\r\n]", sample.decode(encoding, "ignore")))

        readable = [each for each in _MARKS.values() if "\0" not in sample.decode(each, "ignore")]
        best = max(readable, key=plain_characters, default=None)
        if best and plain_characters(best) * 10 > len(sample):
            return best
    return None


def _guess_warning(escaped: str, text: str) -> tuple[Diagnostic, ...]:
    """The code page is a guess, which only matters outside comments."""
    for token in scan(escaped[:MAX_CHARACTERS]):
        if token.kind != COMMENT and _ESCAPED_BYTE.match(token.text):
            message = (
                f"this file is not UTF-8, and was read as Windows-1252, in which this is "
                f"`{text[token.start]}`; save it as UTF-8 to be sure"
            )
            return (Diagnostic(Severity.WARNING, "encoding", token.span, message),)
    return ()
