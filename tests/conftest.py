# SPDX-License-Identifier: MIT
"""Puts the programs under test first on PATH. PIPCHIP_BIN picks another build's."""
import os
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).resolve().parent
BIN = Path(os.environ.get("PIPCHIP_BIN", TESTS.parent / "build" / "bin")).resolve()
os.environ["PATH"] = os.pathsep.join([str(BIN), os.environ["PATH"], "/usr/sbin"])
sys.path.insert(0, str(TESTS))


@pytest.fixture(name="sock")
def fixture_sock(tmp_path):
    """A path for a simulator's socket."""
    return tmp_path / "s"
