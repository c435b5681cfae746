# SPDX-License-Identifier: MIT
"""In the test VM: pipsim on a virtual adapter, and the pictures that it sends."""
import contextlib
import os
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from support.kernel import DEVICES, v4l2_ctl
from support.video import Frame, Y4mStream, running, wait_until

LOOPBACK = Path("/dev/video10")
WIDTH, HEIGHT = 360, 240


class Simulator:
    """`nodes` are the paths that pipsim printed; the first is the bus."""

    def __init__(self, process: subprocess.Popen) -> None:
        assert process.stdout
        self.process = process
        self.printed = os.read(process.stdout.fileno(), 4096).decode()
        self.nodes = [Path(line.split()[1]) for line in self.printed.splitlines()]
        self.bus = int(self.nodes[0].name.removeprefix("i2c-"))


@contextlib.contextmanager
def serving(*args: object, status: int | None = 0, **popen: Any) -> Iterator[Simulator]:
    with running(*args, status=status, stdout=subprocess.PIPE, **popen) as process:
        simulator = Simulator(process)
        yield simulator
    wait_until(lambda: not (DEVICES / f"i2c-{simulator.bus}").exists(), "the bus to go")


def idle(*args: object, status: int | None = 0) -> contextlib.AbstractContextManager[Simulator]:
    """A pipsim that serves its bus while it waits for a main picture, and so costs no time."""
    return serving("--main", "-", "--out", "null", *args, status=status, stdin=subprocess.PIPE)


class Screen:
    """pipsim's output: v4l2loopback where the kernel has it, else a file."""

    def __init__(self, folder: Path) -> None:
        self.file = folder / "screen.y4m"
        self.sink = LOOPBACK if LOOPBACK.exists() else self.file
        self.options = ["--size", f"{WIDTH}x{HEIGHT}", "--realtime", "--out", self.sink]

    def capture(self, count: int = 1) -> list[Frame]:
        """The next frames."""
        return self.capture_device(count) if self.sink == LOOPBACK else self.capture_file(count)

    def wait_for(self, condition: Callable[[Frame], Any]) -> Frame:
        return wait_until(lambda: next(filter(condition, self.capture()), None), "a picture")

    def capture_device(self, count: int) -> list[Frame]:
        wait_until(lambda: "Video Capture" in v4l2_ctl(LOOPBACK, "-D"), "the producer")
        # The first frame may be one from before.
        stream = ["--stream-mmap", "--stream-skip=1", f"--stream-count={count}"]
        v4l2_ctl(LOOPBACK, *stream, f"--stream-to={self.file}")
        data = np.fromfile(self.file, np.uint8).reshape(count, -1)[:, : 2 * WIDTH * HEIGHT]
        yuyv = data.reshape(count, HEIGHT, 2 * WIDTH)
        return [Frame(f[:, 0::2], f[:, 1::4], f[:, 3::4]) for f in yuyv]

    def capture_file(self, count: int) -> list[Frame]:
        wait_until(lambda: self.file.exists() and self.file.stat().st_size, "the file")
        with open(self.file, "rb") as file:
            stream = Y4mStream(file)
            start, size = file.tell(), len(b"FRAME\n") + sum(h * w for h, w in stream.shapes)
            first = (self.file.stat().st_size - start) // size + 1
            wait_until(lambda: self.file.stat().st_size >= start + (first + count) * size)
            file.seek(start + first * size)
            return [next(stream) for _ in range(count)]
