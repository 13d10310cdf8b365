"""What the language server feels like: the wait after a save, hovers under load, and memory.

Usage: python -m benchmarks.editor [FOLDER]

It drives a real `surely lsp` over its pipes. The folder defaults to `examples`.
"""

import argparse
import itertools
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from random import Random
from typing import Any

import psutil

Json = dict[str, Any]

_SAVES = 5
_HOVERS = 200
_OPEN_FILES, _EDITS, _ROUNDS = 20, 500, 4
_COLLATZ = """\
int n, half = 0;
require n >= 1;
while n > 1 do
  half := ndet();
  choose when n == 2*half then n := half when n == 2*half + 1 then n := 3*n + 1 end
od
"""


class Client:
    """Just enough of an editor. A document is known by its name."""

    def __init__(self) -> None:
        command = [sys.executable, "-m", "surely", "lsp"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self._input, self._output = self.process.stdin, self.process.stdout
        self._numbers = itertools.count(1)
        self._versions: dict[str, int] = {}
        self._statuses: dict[str, Json] = {}
        capabilities = {"window": {"workDoneProgress": True}}
        self.request("initialize", {"processId": None, "capabilities": capabilities})
        self._send(method="initialized", params={})

    def request(self, method: str, params: Json | None = None) -> Any:
        self._send(id=(number := next(self._numbers)), method=method, params=params)
        reply = self._read_until(lambda each: "method" not in each and each["id"] == number)
        return reply["result"]

    def save(self, name: str, text: str) -> None:
        """Opens the document, or else changes and saves it."""
        is_open, self._versions[name] = name in self._versions, next(self._numbers)
        document = {"uri": name, "version": self._versions[name]}
        if is_open:
            change = {"textDocument": document, "contentChanges": [{"text": text}]}
            self._send(method="textDocument/didChange", params=change)
            self._send(method="textDocument/didSave", params={"textDocument": {"uri": name}})
        else:
            opened = {"textDocument": {**document, "languageId": "surely", "text": text}}
            self._send(method="textDocument/didOpen", params=opened)

    def state(self, name: str) -> str:
        status = self._statuses.get(name)
        return status["state"] if status and status["version"] == self._versions[name] else ""

    def results(self, name: str) -> Json:
        """Waits for the run on the latest text to end, and gives its status."""
        while self.state(name) not in ("done", "invalid"):
            self._read_until(lambda message: message.get("method") == "surely/status")
        return self._statuses[name]

    def quit(self) -> None:
        self.request("shutdown")
        self._send(method="exit")
        self.process.wait()

    def _send(self, **message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._input.flush()

    def _read_until(self, is_wanted: Callable[[Json], bool]) -> Json:
        while True:
            length = int(self._output.readline().removeprefix(b"Content-Length:"))
            while self._output.readline().strip():
                pass
            message: Json = json.loads(self._output.read(length))
            if message.get("method") == "surely/status":
                self._statuses[message["params"]["uri"]] = message["params"]
            elif "method" in message and "id" in message:
                self._send(id=message["id"], result=None)
            if is_wanted(message):
                return message


def changed(text: str, number: int) -> str:
    """Another program with the same proof. Nothing of an earlier search can be reused for it."""
    return f"int revision = {number};\n{text}"


def save_to_verdict(client: Client, programs: dict[str, str]) -> None:
    medians = {}
    for name, text in programs.items():
        client.save(name, text)
        client.results(name)
        waits = []
        for number in range(_SAVES):
            started = time.perf_counter()
            client.save(name, changed(text, number))
            status = client.results(name)
            waits.append(time.perf_counter() - started)
        medians[name] = statistics.median(waits)
        marks = ", ".join(each["mark"] for each in status["properties"]) or status["state"]
        print(f"  {name.removeprefix('untitled:'):<24}{medians[name]:6.3f} s  {marks}")
    times = medians.values()
    print(f"Save to verdict: median {statistics.median(times):.3f} s, slowest {max(times):.3f} s")


def hover_while_busy(client: Client, programs: dict[str, str]) -> None:
    """Hovers on each program's first loop. Only a hover that ends during a search counts."""
    loops = [
        {"textDocument": {"uri": name}, "position": loop["range"]["start"]}
        for name in programs
        for loop in client.results(name)["loops"][:1]
    ]
    waits: list[float] = []
    for number, params in enumerate(itertools.cycle(loops)):
        if client.state("untitled:busy") != "running":
            client.save("untitled:busy", changed(_COLLATZ, number))
        time.sleep(0.02)
        started = time.perf_counter()
        answer = client.request("textDocument/hover", params)
        if answer and client.state("untitled:busy") == "running":
            waits.append(1000 * (time.perf_counter() - started))
        if len(waits) == _HOVERS:
            break
    client.request("surely/cancel", {"textDocument": {"uri": "untitled:busy"}})
    median, high = statistics.median(waits), statistics.quantiles(waits, n=20)[-1]
    print(
        f"Hover while a solver is busy: median {median:.1f} ms, "
        f"95th percentile {high:.1f} ms, slowest {max(waits):.1f} ms"
    )


def memory_over_edits(client: Client, texts: Sequence[str]) -> None:
    """Each save is sent as soon as the server has taken the one before."""
    files = {f"untitled:{n}": texts[n % len(texts)] for n in range(_OPEN_FILES)}
    random, numbers = Random(0), itertools.count()
    for name, text in files.items():
        client.save(name, text)
    for finished in range(_ROUNDS + 1):
        for name in random.choices(list(files), k=_EDITS if finished else 0):
            client.save(name, changed(files[name], next(numbers)))
            client.request("textDocument/codeLens", {"textDocument": {"uri": name}})
        for name in files:
            client.results(name)
        server = psutil.Process(client.process.pid)
        workers = [each for each in server.children() if "surely.workers" in each.cmdline()]
        sizes = ", ".join(f"{_megabytes(each):.0f}" for each in workers)
        print(
            f"Memory after {finished * _EDITS:>5,} edits over {_OPEN_FILES} files: "
            f"server {_megabytes(server):.1f} MB, workers {sizes} MB"
        )


def _megabytes(process: psutil.Process) -> float:
    return process.memory_info().rss / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("examples"))
    paths = sorted(parser.parse_args().folder.glob("*.prob"))
    if not paths:
        parser.error("there is no .prob file in that folder")
    programs = {f"untitled:{path.stem}": path.read_text(encoding="utf-8") for path in paths}
    started, client = time.perf_counter(), Client()
    name, text = next(iter(programs.items()))
    client.save(name, text)
    client.results(name)
    print(f"Start to first verdict: {time.perf_counter() - started:.2f} s")
    save_to_verdict(client, programs)
    hover_while_busy(client, programs)
    memory_over_edits(client, list(programs.values()))
    client.quit()


if __name__ == "__main__":
    main()
