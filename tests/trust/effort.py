"""How hard the tests try. `SURELY_LONG=1` asks for the long mode."""

import os

LONG = os.environ.get("SURELY_LONG") == "1"


def scaled(quick, long):
    return long if LONG else quick
