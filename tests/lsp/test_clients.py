"""Clients with other capabilities than VS Code's, each with a server of its own."""

from harness.editor import Editor
from harness.programs import QUEUE


def test_a_plain_client_gets_only_what_it_can_use():
    capabilities = {"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}
    with Editor({"trigger": "manual"}, capabilities) as editor:
        buffer = editor.open(QUEUE)
        assert buffer.status()["state"] == "idle"
        buffer.request("surely/verify")
        assert buffer.verdicts() == {"drains": "verified"}
        assert buffer.hover("while").startswith("✓ drains is verified. ")
        assert "Show proof" not in [lens["command"]["title"] for lens in buffer.lenses()]
        assert [each for each in editor.received if "id" in each] == []
        editor.notify("exit")
        assert editor.process.wait() == 1  # As the protocol says for an exit without `shutdown`.


def test_a_client_is_asked_for_its_settings():
    workspace = {"configuration": True, "didChangeConfiguration": {"dynamicRegistration": True}}
    with Editor(capabilities={"workspace": workspace}) as editor:
        editor.answers["workspace/configuration"] = [{"timeout": 1e-6}]
        editor.wait(lambda: editor.params_of("workspace/configuration"))
        editor.wait(lambda: editor.params_of("client/registerCapability"))
        buffer = editor.open(QUEUE)
        buffer.status(lambda status: status["state"] == "done")
        assert buffer.verdicts() == {"drains": "timeout"}
        editor.answers["workspace/configuration"] = [{}]
        editor.notify("workspace/didChangeConfiguration", {"settings": None})
        buffer.status(lambda status: status["hasCertificate"])
