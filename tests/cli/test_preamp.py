# SPDX-License-Identifier: MIT
"""The pre-amp as pipsim and pipctl show it."""
import numpy as np
import pytest
from support.control import pipctl
from support.video import Frame, flat, pipsim, render, stepped, write_y4m

ALONE = ("--chip", "none", "--preamp", "m61311")


def volts(*args):
    lines = pipsim(*ALONE, "--frames", 1, "--pins", *args).stdout.splitlines()
    return {name.rstrip(":"): float(value) for name, value, _ in map(str.split, lines)}


@pytest.mark.parametrize("part", ["m61311", "m61316"])
def test_it_starts_neutral_and_powers_on_black(part, tmp_path):
    random = np.random.default_rng(1)
    noise = Frame(*(random.integers(0, 256, p.shape, np.uint8) for p in flat(0).planes()))
    scene = ("--main", write_y4m(tmp_path / "noise.y4m", [noise] * 6))
    assert render(*scene, "--preamp", part)[-1] == render(*scene)[-1] != noise
    dark = render(*scene, "--preamp", part, "--power-on")[-1]
    assert dark.y.max() <= 17 and abs(dark.u - 128.0).max() <= 1 and abs(dark.v - 128.0).max() <= 1


def test_it_comes_after_the_pip_switch():
    scene = ("--main", "color:ffffff", "--sub", "color:ffffff", "--preamp", "m61311")
    luma = render(*scene, "--set", "preamp.contrast=96")[-1].y
    assert [luma[400, 600], luma[120, 274]] == pytest.approx([125.5, 125.5], abs=3)


def test_the_pins_show_volts():
    full = "contrast=255,red_balance=255,green_balance=51,retrace_blanking_level=0,dac3=255"
    pins = volts("--main", "color:ffff00", "--brightness-pin", 1.5, "--set", full)
    expected = {
        "red_peak": 6.5, "green_peak": 2.5, "blue_peak": 1.5, "pedestal": 1.5, "retrace_level": 0.6,
        "sync_peak": 4.9, "video_detector_peak": 4.2, "dac1": 0.02, "dac2": 0.02, "dac3": 5.2, "dac4": 0.02,
    }  # fmt: skip
    assert pins == pytest.approx(expected, abs=0.03)
    silent = volts("--main", "none")
    assert (silent["sync_peak"], silent["video_detector_peak"]) == (0.4, 0.7)


def test_white_balance_changes_from_the_next_frame(tmp_path):
    socket = tmp_path / "socket"
    with stepped(socket, *ALONE, main=flat(235, size=(64, 48))) as run:
        assert run.step().mean(0, 0, 64, 48) == (235, 128, 128)
        pipctl("-b", socket, "--chip", "m61311", "set", "green_balance=0", "blue_balance=0")
        assert run.step().mean(0, 0, 64, 48) == pytest.approx((81, 90, 240), abs=1)
