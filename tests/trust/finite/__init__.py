"""Finite-state programs whose truth is computed without Surely."""

import platform
import sys
from importlib.util import find_spec

import pytest

_HAS_WHEEL = (sys.platform, platform.machine()) == ("linux", "x86_64") and sys.version_info < (
    3,
    14,
)

if not _HAS_WHEEL and not find_spec("spot"):
    pytest.skip("the oracle needs Spot, which has no wheel here", allow_module_level=True)
