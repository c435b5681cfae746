# SPDX-License-Identifier: MIT
"""--impair, and what firmware would see of it."""
import numpy as np
import pytest

from support.composite import BACKDROP, bar_errors, colorfulness, cvbs, hacktv, measure_bars
from support.control import pipctl_json
from support.video import flat, refusal, render, stepped


def show(*args, frames=4):
    return render("--main", BACKDROP, *args, frames=frames)


@pytest.mark.parametrize("impairment", ["noise=30dB", "offset=200", "offset=-200Hz", "jitter=100"])
def test_colour_survives(impairment, tmp_path):
    source = cvbs(tmp_path, hacktv())
    frame = show("--sub", source, "--impair", impairment, frames=3)[-1]
    assert bar_errors(frame).good_color()
    assert frame != show("--sub", source, frames=3)[-1]


def test_a_low_level_dims_luma_while_acc_holds_colour(tmp_path):
    frame = show("--sub", cvbs(tmp_path, hacktv()), "--impair", "level=60%", frames=3)[-1]
    assert bar_errors(frame).good_color()
    assert abs(measure_bars(frame)[0, 0] - (16 + 219 * (60 - 7.5) / 92.5)) <= 4


def test_a_seed_repeats_a_run():
    weak = "--sub", "pattern:bars", "--impair", "noise=20,jitter=80,dropouts=40,burst-dropouts=40"
    assert show(*weak) == show(*weak, "--impair", "seed=1") != show(*weak, "--impair", "seed=2")


# The sub-picture runs half a field ahead, so n frames take in 2n + 0.5 of its fields.
@pytest.mark.parametrize("chip", ["m65669", "m65665"])
@pytest.mark.parametrize("snow", [(), ("--impair", "noise=30")])
def test_a_loss_shows_in_3_fields_and_the_picture_is_back_in_6(chip, snow, tmp_path):
    socket = tmp_path / "socket"
    sub = "--sub", cvbs(tmp_path, hacktv()), "--loop", "--impair", "no-signal=12-24", *snow

    def lost():
        return pipctl_json("-b", socket, "get", "wdof")["WDOF"]

    with stepped(socket, "--chip", chip, *sub, main=flat(40)) as sim:
        sim.step(5)
        assert not lost()
        sim.step(2)
        assert lost()
        sim.step(5)
        assert lost()
        errors = bar_errors(sim.step(3))
        assert not lost() and errors.good_color() and errors.luma_codes <= 6


@pytest.mark.parametrize("socket", ["composite", "y/c"])
def test_a_lost_burst_takes_the_colour_and_leaves_the_picture(socket):
    args = "--sub", "pattern:bars", "--set", f"sub_input={socket}", "--impair", "no-burst=6-13"
    frames = show(*args, frames=10)
    assert [colorfulness(frames[i]) > 1 for i in (2, 5, 9)] == [True, False, True]
    assert np.abs(measure_bars(frames[5]) - measure_bars(frames[2]))[:, 0].max() <= 3


@pytest.mark.parametrize(
    "text, expected",
    [
        ("snow=3", "noise, level"),
        ("", "noise, level"),
        ("noise", "noise=30"),
        ("noise=loud", "noise=30"),
        ("level=50", "0 to 2"),
        ("jitter=1us", "0 to 500 ns"),
        ("no-signal=9-3", "upwards"),
        ("no-burst=-3", "no-burst=60-119"),
        ("seed=-1", "seed=7"),
    ],
)
def test_bad_impairments_are_refused(text, expected):
    assert expected in refusal("--impair", text, "--frames", 1)
