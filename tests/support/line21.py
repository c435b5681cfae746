# SPDX-License-Identifier: MIT
"""pipctl vchip, in step with a simulator."""
import contextlib
import subprocess
from collections.abc import Iterator
from pathlib import Path

from support.control import pipctl_json
from support.video import Stepper, wait_until

PACKET_FRAMES = 18  # enough for pipsim to repeat its rating


@contextlib.contextmanager
def vchip(bus: object, *args: object) -> Iterator[subprocess.Popen[str]]:
    command = ["pipctl", "-b", str(bus), "vchip", *map(str, args)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def hand_over(sim: Stepper, socket: Path, reader: subprocess.Popen[str], frames: int) -> None:
    """Makes each frame only once `reader` has taken the last one's pair, or has ended."""

    def taken() -> bool:
        ready = pipctl_json("-b", socket, "get", "field2_data_ready")["field2_data_ready"]
        return not ready or reader.poll() is not None

    for _ in range(frames):
        if reader.poll() is None:
            sim.step()
            wait_until(taken, "the reader")
