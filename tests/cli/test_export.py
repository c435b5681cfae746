# SPDX-License-Identifier: MIT
"""Exported C and Arduino sources, compiled, make the writes that `pipctl load` makes."""
import subprocess

import pytest

from support.control import pipctl, refusal, run
from support.programs import DEADLINE_S
from support.workbench import DATA, saved

STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
FIRMWARE = r"""
#define PIPCHIP_NO_MAIN
#include "export.c"
#include <stdio.h>
static int show(void *context, uint8_t address, uint8_t reg, uint8_t value)
{
    return fprintf(context, "0x%02x write 0x%02x 0x%02x\n", address, reg, value) < 0;
}
int main(void) { return APPLY(show, stdout); }
"""
# The chip is still in reset for the first two transfers.
WIRE = r"""
#include <stdint.h>
#include <stdio.h>
struct TwoWire {
    bool begun = false;
    int refusals = 2, address = 0, count = 0;
    uint8_t bytes[32] = {};
    void begin() { begun = true; }
    void beginTransmission(uint8_t to) { address = to; count = 0; }
    size_t write(uint8_t byte) { bytes[count++] = byte; return 1; }
    uint8_t endTransmission() {
        if (!begun || count != 2 || refusals-- > 0) return 2;
        printf("0x%02x write 0x%02x 0x%02x\n", address, bytes[0], bytes[1]);
        return 0;
    }
} Wire;
void delay(unsigned long) {}
void setup();
void loop();
int main() { setup(); for (int i = 0; i < 10; i++) loop(); }
"""


def build_and_run(folder, *compiler):
    subprocess.run([*compiler, *STRICT, "-o", "program"], cwd=folder, check=True, timeout=DEADLINE_S)
    return subprocess.check_output([folder / "program"], text=True, timeout=DEADLINE_S).splitlines()


@pytest.mark.parametrize("chip, address", [("m65665", "0x12"), ("m65617", "0x13"), ("m61311", "0x44")])
def test_compiled_exports_write_what_load_writes(tmp_path, chip, address):
    text = {
        "m65665": (DATA / "version1" / "m65665.profile").read_text(),
        "m65617": pipctl("--dry-run", "--chip", "m65617", "save", "-"),
        "m61311": "chip = m61311\ncontrast = 9\nvideo_detector = off",
    }[chip]
    profile = saved(tmp_path / "p", text)
    expected = [f"{address} {line}" for line in pipctl("--dry-run", "load", profile).splitlines()]
    assert len(expected) == 2 if chip == "m61311" else len(expected) > 28
    export = ["export", profile, "--address", address, "--format"]

    saved(tmp_path / "export.c", pipctl(*export, "c"))
    saved(tmp_path / "main.c", FIRMWARE)
    assert build_and_run(tmp_path, "cc", "-std=c99", f"-DAPPLY={chip}_apply", "main.c") == expected

    saved(tmp_path / "sketch.ino", pipctl(*export, "arduino"))
    saved(tmp_path / "Wire.h", WIRE)
    assert build_and_run(tmp_path, "c++", "-std=c++11", "-I.", "-xc++", "sketch.ino") == expected


def test_what_a_pip_profile_lacks_is_the_reference(tmp_path):
    whole = pipctl("--dry-run", "save", "-").replace("hue = 0", "hue = 5")
    done = run("export", "--format", "i2cset", saved(tmp_path / "part", "chip = m65665\nhue = 5"))
    assert done.stdout == pipctl("export", "--format", "i2cset", saved(tmp_path / "whole", whole))
    assert "reference values" in done.stderr


def test_no_text_of_the_users_reaches_the_source(tmp_path):
    profile = saved(tmp_path / "mine\n*$(date)", "# mine */\nchip = m65665\nTEST_1E_0 = 1")
    for form in ("i2cset", "c", "arduino"):
        done = run("-b", "mine; date", "export", "--format", form, profile)
        assert "mine" not in done.stdout and "factory test" in done.stderr
    assert "--format i2cset" in refusal("export", profile)
