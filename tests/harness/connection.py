"""JSON-RPC with a real server process, as raw JSON, and strict about every byte that it writes."""

import itertools
import json
import queue
import re
import subprocess
import threading

PATIENCE_SECONDS = 60
"""Only a test that fails waits this long."""


class RequestError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


class Connection:
    def __init__(self, command, **popen):
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **popen
        )
        self.received = []
        """The server's notifications and requests, as far as they have been read."""
        self.answers = {}
        """The result for each method that the server may request; otherwise null."""
        self._ids = itertools.count(1)
        self._inbox = queue.Queue()
        self._responses = {}
        threading.Thread(target=self._read, daemon=True).start()

    def notify(self, method, params=None):
        self._send({"method": method, "params": params})

    def request(self, method, params=None):
        number = next(self._ids)
        self._send({"id": number, "method": method, "params": params})
        self.wait(lambda: number in self._responses)
        response = self._responses.pop(number)
        if "error" in response:
            raise RequestError(response["error"])
        return response["result"]

    def wait(self, condition):
        """Reads messages until the condition gives something true, and returns that."""
        while not (value := condition()):
            message = self._inbox.get(timeout=PATIENCE_SECONDS)
            if isinstance(message, Exception):
                raise message
            self._handle(message)
        return value

    def params_of(self, method):
        return [each.get("params") for each in self.received if each["method"] == method]

    def _handle(self, message):
        if "method" not in message:
            self._responses[message["id"]] = message
            return
        self.received.append(message)
        if "id" in message:
            self._send({"id": message["id"], "result": self.answers.get(message["method"])})

    def _send(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _read(self):
        output = self.process.stdout
        try:
            while header := output.readline():
                length = re.fullmatch(rb"Content-Length: (\d+)\r\n", header)
                assert length, f"stray bytes in the protocol stream: {header!r}"
                while (header := output.readline()) != b"\r\n":
                    assert header.startswith(b"Content-Type: "), header
                self._inbox.put(json.loads(output.read(int(length[1]))))
            raise EOFError("the server closed its output")
        except Exception as error:
            self._inbox.put(error)
