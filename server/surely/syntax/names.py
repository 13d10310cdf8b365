"""What each name in a program refers to."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from surely.syntax import tree
from surely.syntax.walk import walk


class Namespace(StrEnum):
    VALUE = "variable or constant"
    LABEL = "label"
    SPEC = "spec"


@dataclass(frozen=True)
class Occurrence:
    name: tree.Name
    namespace: Namespace
    declares: bool = False
    assigns: bool = False

    @property
    def symbol(self) -> tuple[Namespace, str]:
        """Equal for all occurrences of one thing, since every scope is the whole file."""
        return self.namespace, self.name.text


def occurrences(draft: tree.Draft) -> Iterator[Occurrence]:
    """Every name of the header, then of the body."""
    roles: dict[int, Occurrence] = {}
    for node in walk((*draft.header, *draft.body)):
        match node:
            case tree.Name(text=text) if text:
                yield roles.get(id(node)) or Occurrence(node, Namespace.VALUE)
            case tree.Variable(name=name) | tree.Constant(name=name):
                roles[id(name)] = Occurrence(name, Namespace.VALUE, declares=True)
            case tree.Spec(name=tree.Name() as name):
                roles[id(name)] = Occurrence(name, Namespace.SPEC, declares=True)
            case tree.Labelled(label=name):
                roles[id(name)] = Occurrence(name, Namespace.LABEL, declares=True)
            case tree.Goto(label=name) | tree.At(label=name):
                roles[id(name)] = Occurrence(name, Namespace.LABEL)
            case tree.Assign(targets=targets):
                for name in targets:
                    roles[id(name)] = Occurrence(name, Namespace.VALUE, assigns=True)
    yield from (Occurrence(name, Namespace.LABEL) for name in draft.mentions if name.text)
