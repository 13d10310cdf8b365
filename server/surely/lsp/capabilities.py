"""What the client has said that it can do."""

from typing import Any

from pygls.lsp.server import LanguageServer


def capability(server: LanguageServer, path: str) -> Any:
    """The value at a dotted path such as `window.work_done_progress`, or None."""
    value: Any = server.client_capabilities
    for name in path.split("."):
        value = value and getattr(value, name)
    return value


def runs_command(server: LanguageServer, command: str) -> bool:
    match server.client_capabilities.experimental:
        case {"commands": {"commands": list(commands)}}:
            return command in commands
    return False
