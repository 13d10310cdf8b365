"""Programs that need each rule of the checker, each with a twin whose truth is the opposite.

`{a|b}` is `a` in the program and `b` in its twin. The truths are model-labelled.
"""

import re

_HOLD = {
    "drop": "var x; while x > 0 do x := x + uniform(-1, {1|1.001}) od",
    "pace": "var x, d; require d > 0; while x > 0 do x := x - d; d := d * {2|1/2} od",
    "nested": "int i, j; while i > 0 do j := i; while j > 0 do j := j - 1 od; i := i - {1|0} od",
    "lexicographic": """int x, y; while x > 0 and y > 0 do
        if * then x := x - 1; y := ndet() else y := y - 1; x := x + {0|1} fi od""",
    "lazy": """var x; spec F G x < 0; while true do
        if x >= 0 then x := x + uniform(-2, 1) else x := x + uniform(-1, {0|1}) fi od""",
    "phases": "var x, y; while x > 0 do x := x + y; y := y + normal({-1|1}, 1) od",
    "steady": "var x; spec F G x < 0; while true do x := x + [{-1|1}, -infty, infty] od",
    "variant": """int x; while x > 0 and {x < 50|x > -50} do
        if * then x := x + 2*bernoulli(0.9) - 1 else x := x + 2*bernoulli(0.1) - 1 fi od""",
    "exit": "var x = 1, y = 1; while x * x > {1/4|0} * y do x := normal(0, 1) od",
    "odds": """var p = 1/4; int x = 0; while x == 0 do
        if prob(p) then x := 1 fi; p := (p + {1/4|0}) / 2 od""",
    "relation": "int x, y; require x >= y; spec G x + 1 > y; while * do x := 2*x - y - {0|1} od",
    "squares": "int n = 0, s = 0; spec G s >= n; while true do n, s := n + 1, s + {2*n|-n} + 1 od",
    "pins": "int x = 0; spec G F x == 2; while true do if {prob(1/2)|*} then x := 2 - x fi od",
}
_FAIL = {
    "run": """var x = 0; int n = 0; spec G n < 3;
        while x < 2 do x := uniform({0|2}, 3); n := n + ndet(0, 1) od""",
    "null": "var x = 0; spec G (x <= 1/2 or x >= {3/4|1/2}); x := uniform(0, 1)",
    "barrier": "var x = 1; while x > 0 do x := x + ndet(0, {1|1/2}) + uniform(-2, 1) od",
    "spread": "var x = 0; spec G x < 1; x := [0, -1, {1|0.9}]",
    "recurrent": "int x = 0; spec F G x != 0; while true do x := x + uniform_int(-1, {1|2}) od",
    "blocked": "int x = 0; while true do x := x + 1; assume x {>= 0|<= 100} od",
}


def _pair(template, truth):
    name = "spec1" if "spec" in template else "terminates"
    return [
        (re.sub(r"\{(.*?)\|(.*?)\}", side, template), {name: holds})
        for side, holds in ((r"\1", truth), (r"\2", not truth))
    ]


TWINS = {
    name: _pair(template, truth)
    for templates, truth in ((_HOLD, True), (_FAIL, False))
    for name, template in templates.items()
}
"""By name, the text and the truths of a program and of its twin."""
