"""The user's settings, and how they are validated."""

import json
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from surely.options import DEGREES, STRATEGIES, Options

Trigger = Literal["save", "type", "manual"]


@dataclass(frozen=True)
class Settings:
    trigger: Trigger = "save"
    options: Options = field(default_factory=Options)


@dataclass(frozen=True)
class _Rule:
    accepts: Callable[[Any], bool]
    expected: str


def _one_of(choices: tuple[object, ...]) -> _Rule:
    return _Rule(
        lambda value: value in choices and type(value) is type(choices[0]),
        "one of " + ", ".join(map(str, choices)),
    )


_RULES = {
    "trigger": _one_of(get_args(Trigger)),
    "timeout": _Rule(
        lambda value: type(value) in (int, float) and 0 < value < sys.float_info.max,
        "a positive number of seconds",
    ),
    "strategy": _one_of(STRATEGIES),
    "degree": _one_of(DEGREES),
}


def read_settings(given: object) -> tuple[Settings, list[str]]:
    """The settings in a JSON value, and a complaint about each bad one, which takes its default."""
    values = given if isinstance(given, Mapping) else {}
    accepted, complaints = {}, []
    for name, rule in _RULES.items():
        if (value := values.get(name)) is None:
            continue
        if rule.accepts(value):
            accepted[name] = value
        else:
            complaints.append(
                f"surely.{name} must be {rule.expected}, not {json.dumps(value)}. "
                "The default is used instead."
            )
    trigger = accepted.pop("trigger", Settings.trigger)
    return Settings(trigger, Options(**accepted)), complaints
