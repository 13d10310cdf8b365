"""An editor that drives `surely lsp`."""

import itertools
import re

from harness.connection import PATIENCE_SECONDS, Connection
from harness.processes import SURELY

SERVER = (*SURELY, "lsp")
CAPABILITIES = {
    "window": {"workDoneProgress": True},
    "workspace": {"codeLens": {"refreshSupport": True}, "inlayHint": {"refreshSupport": True}},
    "experimental": {"commands": {"commands": ["surely.showProof"]}},
}
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Editor(Connection):
    def __init__(
        self, settings=None, capabilities=CAPABILITIES, encoding=None, command=SERVER, **popen
    ):
        super().__init__(command, **popen)
        if encoding:
            capabilities = {**capabilities, "general": {"positionEncodings": [encoding]}}
        self.initialized = self.request(
            "initialize",
            {"processId": None, "capabilities": capabilities, "initializationOptions": settings},
        )
        self.encoding = self.initialized["capabilities"]["positionEncoding"]
        self.notify("initialized", {})
        self.buffers = []
        self._names = (f"file:///project/program-{number}.prob" for number in itertools.count())

    def checked(self, text, uri=None):
        """Opens a text, and waits for its run to end."""
        buffer = self.open(text, uri)
        buffer.verdicts()
        return buffer

    def open(self, text, uri=None):
        self.buffers.append(Buffer(self, uri or next(self._names), text))
        return self.buffers[-1]

    def configure(self, **settings):
        self.notify("workspace/didChangeConfiguration", {"settings": {"surely": settings}})

    def catch_up(self):
        """Returns once the server has dealt with all that was sent so far."""
        self.request("textDocument/codeLens", {"textDocument": {"uri": "untitled:nothing"}})

    def reset(self):
        """Closes every buffer and forgets all messages. Fails if the server showed an error."""
        for buffer in list(self.buffers):
            buffer.close()
        self.catch_up()
        errors = [each for each in self.params_of("window/showMessage") if each["type"] == 1]
        self.received.clear()
        assert not errors

    def quit(self):
        """Gives the server's exit status."""
        self.request("shutdown")
        self.notify("exit")
        return self.process.wait(PATIENCE_SECONDS)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


class Buffer:
    def __init__(self, editor, uri, text):
        self.editor, self.uri, self.text, self.version = editor, uri, text, 1
        document = {"uri": uri, "languageId": "surely", "version": 1, "text": text}
        editor.notify("textDocument/didOpen", {"textDocument": document})

    def replace(self, old, new):
        """Edits the first occurrence of some text, as an incremental change."""
        self._change({"range": self.range(old), "text": new}, self.text.replace(old, new, 1))

    def set_text(self, text):
        self._change({"text": text}, text)

    def apply(self, edits):
        """Applies the server's text edits."""
        text = self.text
        spans = [(*self._offsets(edit["range"]), edit["newText"]) for edit in edits]
        for start, end, new in sorted(spans, reverse=True):
            text = text[:start] + new + text[end:]
        self.set_text(text)

    def save(self):
        self.editor.notify("textDocument/didSave", {"textDocument": {"uri": self.uri}})

    def close(self):
        self.editor.buffers.remove(self)
        self.editor.notify("textDocument/didClose", {"textDocument": {"uri": self.uri}})

    def request(self, method, **params):
        return self.editor.request(method, {"textDocument": {"uri": self.uri}, **params})

    def hover(self, fragment):
        found = self.request("textDocument/hover", position=self.position(fragment))
        return found and found["contents"]["value"]

    def history(self, method="surely/status"):
        return [each for each in self.editor.params_of(method) if each["uri"] == self.uri]

    def status(self, condition=lambda status: True):
        """The status after all that was sent so far, once it meets the condition."""
        self.editor.catch_up()

        def latest():
            for message in reversed(self.editor.received):
                if message["method"] == "surely/status" and message["params"]["uri"] == self.uri:
                    return condition(message["params"]) and message["params"]
            return None

        return self.editor.wait(latest)

    def verdicts(self):
        """Waits for the run to end."""
        status = self.status(lambda status: status["state"] != "running")
        return {each["name"]: each["mark"] for each in status["properties"]}

    def first_verdict(self):
        """Waits until some property is settled in a run that goes on, and gives the marks."""
        status = self.status(
            lambda status: (
                status["state"] == "running"
                and any(each["mark"] != "running" for each in status["properties"])
            )
        )
        return sorted(each["mark"] for each in status["properties"])

    def lenses(self):
        return self.request("textDocument/codeLens")

    def hints(self):
        return self.request("textDocument/inlayHint", range=self.range(self.text))

    def fixes(self, fragment):
        """The edits of each quick fix, by its title."""
        where, context = self.range(fragment), {"diagnostics": []}
        actions = self.request("textDocument/codeAction", range=where, context=context)
        return {action["title"]: action["edit"]["changes"][self.uri] for action in actions}

    def codes(self):
        return [each["code"] for each in self.diagnostics()]

    def diagnostics(self):
        self.editor.catch_up()
        return self.history("textDocument/publishDiagnostics")[-1]["diagnostics"]

    def position(self, fragment):
        return self.range(fragment)["start"]

    def range(self, fragment):
        start = self.text.index(fragment)
        return {"start": self._position(start), "end": self._position(start + len(fragment))}

    def text_in(self, where):
        start, end = self._offsets(where)
        return self.text[start:end]

    def _offsets(self, where):
        return self._offset(where["start"]), self._offset(where["end"])

    def _position(self, offset):
        codec, unit = _CODECS[self.editor.encoding]
        lines = re.split("\r\n|\r|\n", self.text[:offset])
        return {"line": len(lines) - 1, "character": len(lines[-1].encode(codec)) // unit}

    def _offset(self, position):
        codec, unit = _CODECS[self.editor.encoding]
        starts = [0, *(match.end() for match in re.finditer("\r\n|\r|\n", self.text))]
        start = [*starts, len(self.text)][position["line"]]
        rest = self.text[start:].encode(codec)
        return start + len(rest[: position["character"] * unit].decode(codec))

    def _change(self, change, text):
        self.text, self.version = text, self.version + 1
        document = {"uri": self.uri, "version": self.version}
        self.editor.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": [change]}
        )
