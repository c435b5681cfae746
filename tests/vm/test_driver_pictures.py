# SPDX-License-Identifier: MIT
"""Stock tools change the pictures that another program gets from pipsim."""
from pathlib import Path

import numpy as np
import pytest

from support.bound import HEIGHT, WIDTH, Screen, serving
from support.kernel import PREAMP, controls, poke, shell, v4l2_ctl
from support.video import wait_until

SCALE = 720 // WIDTH


@pytest.fixture(name="screen")
def fixture_screen(tmp_path):
    return Screen(tmp_path)


def inset_is(left, top, width, height):
    """For an inset on a plain picture, in pixels of a 720x480 raster."""

    def matches(frame):
        rows, columns = np.nonzero(frame.y != frame.y[-1, -1])
        if len(rows) == 0:
            return False
        box = np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) * SCALE
        return np.abs(box - [left, top, left + width, top + height]).max() <= 4

    return matches


def test_v4l2_ctl_shrinks_and_freezes_the_inset(screen):
    def is_still():
        first, *others = screen.capture(5)
        return all(frame == first for frame in others)

    scene = ["--main", "color:808080", "--sub", "pattern:ball"]
    start = ["--set", "pip_horizontal_position=60", "--strict"]
    with serving("--i2c=7", "--bind", *scene, *start, *screen.options) as simulator:
        assert simulator.printed == "bus: /dev/i2c-7\nm65665: /dev/v4l-subdev0\nm65665: /dev/vbi0\n"
        screen.wait_for(inset_is(277, 52, 204, 136))
        assert not is_still()
        v4l2_ctl(Path("/dev/v4l-subdev0"), "-c", "pip_size=1,pip_freeze=1")
        screen.wait_for(inset_is(277, 52, 151, 102))
        wait_until(is_still, "a still picture")


def test_i2cset_moves_the_inset(screen):
    with serving("--i2c=7", "--main", "color:808080", *screen.options):
        screen.wait_for(inset_is(172, 52, 204, 136))
        shell("i2cset", "-y", "7", "0x12", "0x02", "0x50")
        screen.wait_for(inset_is(353, 52, 204, 136))


def test_v4l2_ctl_and_i2cset_change_contrast_and_white_balance(screen):
    def colour_is(luma, blue, red):
        """Each is below (-1), at (0) or above (1) the grey's."""

        def matches(frame):
            change = np.array(frame.mean(0, 0, WIDTH, HEIGHT)) - (126, 128, 128)
            return list(np.sign(np.trunc(change / 4))) == [luma, blue, red]

        return matches

    board = ["--chip", "none", "--preamp", "m61311", "--set", "dac2=77"]
    with serving("--bind", *board, "--main", "color:808080", *screen.options) as simulator:
        node, bus = simulator.nodes[1], simulator.bus
        in_force = {"contrast": 0xC0, "dac1": 1, "dac2": 77, "sharpness": 8}
        assert controls(node, *in_force) == in_force
        screen.wait_for(colour_is(0, 0, 0))

        v4l2_ctl(node, "-c", "contrast=96")
        screen.wait_for(colour_is(-1, 0, 0))
        poke(bus, PREAMP, 0x00, 0xFF)
        screen.wait_for(colour_is(1, 0, 0))

        v4l2_ctl(node, "-c", "contrast=192,red_balance=64")
        screen.wait_for(colour_is(-1, 1, -1))
        shell("i2cset", "-y", "-f", bus, PREAMP, 0x11, 0xC0, 0xC0, 0x40, "i")
        screen.wait_for(colour_is(-1, -1, 1))
