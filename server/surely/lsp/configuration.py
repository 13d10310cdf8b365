"""Takes settings from the client, in each of the ways that clients give them."""

from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from surely.lsp.capabilities import capability
from surely.lsp.session import Session
from surely.lsp.settings import read_settings

SECTION = "surely"


def register(session: Session) -> None:
    server = session.server
    shown: list[str] = []

    def apply(given: object) -> None:
        settings, complaints = read_settings(given)
        for complaint in complaints:
            if complaint not in shown:
                message = types.ShowMessageParams(types.MessageType.Warning, complaint)
                server.window_show_message(message)
        shown[:] = complaints
        session.configure(settings)

    async def ask() -> None:
        if capability(server, "workspace.configuration"):
            params = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            with suppress(JsonRpcException):
                match await server.workspace_configuration_async(params):
                    case [dict(given)]:
                        apply(given)

    async def subscribe() -> None:
        """Some clients announce changes only to a server that has asked for them."""
        if capability(server, "workspace.did_change_configuration.dynamic_registration"):
            method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
            params = types.RegistrationParams(
                [types.Registration(method, method, {"section": SECTION})]
            )
            with suppress(JsonRpcException):
                await server.client_register_capability_async(params)

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        apply(params.initialization_options)

    @server.feature(types.INITIALIZED)
    def initialized(_params: types.InitializedParams) -> None:
        session.in_background(ask())
        session.in_background(subscribe())

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def changed(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and SECTION in params.settings:
            apply(params.settings[SECTION])
        else:
            session.in_background(ask())
