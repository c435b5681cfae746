# SPDX-License-Identifier: MIT
from pathlib import Path

import pytest

from support.control import pipctl
from support.workbench import WRITABLE

PAGES = Path(__file__).resolve().parents[2] / "docs" / "registers"


@pytest.mark.parametrize("chip", WRITABLE)
def test_the_page_is_what_the_tables_give(chip):
    fresh = (PAGES / f"{chip}.md").read_text(encoding="utf-8") == pipctl("--chip", chip, "registers")
    assert fresh, f"stale; run: build/bin/pipctl --chip {chip} registers > docs/registers/{chip}.md"


def test_a_row_has_the_datasheets_facts():
    row = "| `vxs` | 15h | 5:0 | RW | 00h | 29h | 2Bh | `capture_first_line` | 0 to 63 | "
    assert row + "`manual_capture_line` |" in pipctl("--chip", "m65617", "registers")
