# SPDX-License-Identifier: MIT
"""pipctl vchip through the kernel: on /dev/i2c-N, and on the driver's sub-device."""
from pathlib import Path

import pytest

from support.control import pipctl
from support.line21 import PACKET_FRAMES, hand_over, vchip
from support.video import flat, stepped


@pytest.mark.parametrize("bind", [(), ("--bind",)])
def test_a_rating_blocks_the_inset(bind, tmp_path):
    socket = tmp_path / "socket"
    args = "--i2c=7", *bind, "--sub", "color:808080", "--sub-rating", "TV-MA-SL"
    with stepped(socket, *args, main=flat(16, size=(16, 16))) as sim:
        sim.step()
        bus = next(Path("/dev").glob("v4l-subdev*")) if bind else 7
        with vchip(bus, "--once", "--block-above", "TV-14") as reader:
            hand_over(sim, socket, reader, PACKET_FRAMES)
            assert reader.stdout.read() == "TV-MA-SL (blocked)\n"
        assert pipctl("-b", socket, "get", "pip_mute") == "pip_mute: 1\n"
