"""How time grows with the number of loops, and with variables that do not matter.

Usage: python -m benchmarks.growth
"""

import statistics
import time

from surely import Verdict, verify

_LOOPS = (
    "while {x} > 0 do if prob(0.4) then {x} := {x} + 1 else {x} := {x} - 1 fi{noise} od",
    "while {x} < 100 do {x} := {x} + uniform(-1, 3){noise} od",
    "while {x} > 0 do {x} := {x} + choice(1/2: 1, 1/2: -1){noise} od",
)
_REPEATS = 3


def program(loops: int, own_variables: bool, idle_variables: int = 0) -> str:
    """Loops in sequence, over one variable or one each. Idle variables reach no guard."""
    names = [f"x{n}" if own_variables else "x" for n in range(loops)]
    idle = [f"idle{n}" for n in range(idle_variables)]
    body = []
    for number, name in enumerate(names):
        written = idle[number::loops]
        noise = "".join(f"; {each} := {each}*{name} + normal(0, 1)" for each in written)
        body.append(_LOOPS[number % len(_LOOPS)].format(x=name, noise=noise))
    return f"var {', '.join([*dict.fromkeys(names), *idle])};\n" + ";\n".join(body)


def seconds(text: str) -> float:
    times = []
    for _ in range(_REPEATS):
        started = time.perf_counter()
        report = verify(text)
        times.append(time.perf_counter() - started)
        if [result.verdict for result in report.results] != [Verdict.VERIFIED]:
            raise SystemExit(f"not verified:\n{text}")
    return statistics.median(times)


def main() -> None:
    seconds(program(3, own_variables=False))
    print("| Program | 10 loops | 100 loops | Ratio |\n| --- | --- | --- | --- |")
    for title, own_variables, idle in (
        ("One variable", False, 0),
        ("One variable, and 100 that do not matter", False, 100),
        ("An input for each loop", True, 0),
    ):
        few, many = (seconds(program(loops, own_variables, idle)) for loops in (10, 100))
        print(f"| {title} | {few:.2f} s | {many:.2f} s | {many / few:.1f} |")


if __name__ == "__main__":
    main()
