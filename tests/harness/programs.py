"""Small programs whose verdicts do not depend on how the search is tuned."""

QUEUE = """\
int q = 0;
spec drains: G F q == 0;
while true do
  if prob(0.4) then q := q + 1 else q := max(0, q - 1) fi
od
"""

COUNTDOWN = """\
int n = 3;
spec ends: F terminated;
spec natural: G n >= 0;
while n > 0 do
  n := n - bernoulli(1/2)
od
"""

OVERSHOOT = """\
int x = 0;
spec small: G x < 5;
while x < 4 do
  x := x + 3
od
"""

STUCK = """\
int n;
spec ends: F terminated;
while n > 0 do
  n := n + choice(1/2: 1, 1/2: -1)
od
"""
"""A fair walk. It ends, but nothing falls on average, so the strategy `str` must leave it open."""

COLLATZ = """\
int n, half = 0;
require n >= 1;
while n > 1 do
  half := ndet();
  choose when n == 2*half then n := half when n == 2*half + 1 then n := 3*n + 1 end
od
"""

HOLLOW = """\
int x = 0;
spec recovers: G (x > 10 -> F x == 0);
while x < 3 do
  assume x < 2;
  x := x + 1;
  if x > 7 then x := 99 fi
od
"""
"""Verified, though `x > 10` never holds, every run is blocked and `x := 99` is never reached."""

MISTAKES = """\
int x = 0;
while x < 3 do
  x = x + 1
"""

T2 = """\
START: 0;
BUCHI: {1};
FROM: 0; assume(x > 0); x := x - 1; TO: 0;
FROM: 0; assume(x <= 0); TO: 1;
FROM: 1; TO: 1;
"""


def with_fault(cue, program=COUNTDOWN):
    """See `faults/sitecustomize.py`. In `COUNTDOWN` it strikes while one property is still open."""
    return f"{program}# fault: {cue}\n"


HANGING = with_fault("hang")
