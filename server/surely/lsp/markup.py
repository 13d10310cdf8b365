"""Text for hovers, in which nothing from the user's file can act as markup."""

import re

_ACTIVE = re.compile(r"[\\`*_\[\]<>&~|#$]|(?<=\w):(?=//)|(?<=www)\.|(?<=\w)@")
"""Markdown's own characters, and what would make a link of a bare address."""
_CODE = re.compile(r"`([^`]+)`")


class Plain:
    """For a client that shows hovers as they are."""

    kind = "plaintext"
    rule = "\n\n"

    def sentence(self, message: str) -> str:
        """A message of the report, in which backticks mark code."""
        return message

    def code(self, text: str) -> str:
        return text

    def strong(self, rendered: str) -> str:
        return rendered


class Markdown(Plain):
    kind = "markdown"
    rule = "\n\n---\n\n"

    def sentence(self, message: str) -> str:
        parts = _CODE.split(" ".join(message.split()))
        return "".join(
            self.code(part) if index % 2 else _ACTIVE.sub(r"\\\g<0>", part)
            for index, part in enumerate(parts)
        )

    def code(self, text: str) -> str:
        text = " ".join(text.split())
        longest = max(map(len, re.findall("`+", text)), default=0)
        fence, padding = "`" * (longest + 1), " " if longest else ""
        return f"{fence}{padding}{text}{padding}{fence}"

    def strong(self, rendered: str) -> str:
        return f"**{rendered}**"
