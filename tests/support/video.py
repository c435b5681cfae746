# SPDX-License-Identifier: MIT
"""Y4M files, and running pipsim on them."""
import contextlib
import signal
import subprocess
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np

from support.programs import DEADLINE_S, error_line, finish

Box = tuple[int, int, int, int]


@dataclass
class Frame:
    """Planes as arrays of rows. A grey frame has empty chroma planes."""

    y: np.ndarray
    u: np.ndarray
    v: np.ndarray

    def planes(self) -> tuple[np.ndarray, ...]:
        return self.y, self.u, self.v

    def tobytes(self) -> bytes:
        return b"".join(plane.tobytes() for plane in self.planes())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Frame) and self.tobytes() == other.tobytes()

    def mean(self, left: int, top: int, right: int, bottom: int) -> tuple[float, ...]:
        """Y, Cb and Cr over a box of luma pixels; right and bottom lie outside it."""
        rows, columns = np.arange(top, bottom), np.arange(left, right)
        height, width = self.y.shape
        return tuple(
            float(p[np.ix_(rows * len(p) // height, columns * p.shape[1] // width)].mean())
            for p in self.planes()
        )


def flat(y: int, u: int = 128, v: int = 128, size: tuple[int, int] = (720, 480)) -> Frame:
    """A 4:2:0 frame of one colour."""
    width, height = size
    chroma = ((height + 1) // 2, (width + 1) // 2)
    return Frame(
        np.full((height, width), y, np.uint8),
        np.full(chroma, u, np.uint8),
        np.full(chroma, v, np.uint8),
    )


def y4m_header(size: tuple[int, int], rate: str = "30000:1001", tags: str = "C420jpeg") -> bytes:
    return f"YUV4MPEG2 W{size[0]} H{size[1]} F{rate} {tags}\n".encode()


def write_y4m(
    path: Path, frames: Iterable[Frame], rate: str = "30000:1001", tags: str = "C420jpeg"
) -> Path:
    with open(path, "wb") as file:
        for frame in frames:
            if file.tell() == 0:
                file.write(y4m_header((frame.y.shape[1], frame.y.shape[0]), rate, tags))
            file.write(b"FRAME\n" + frame.tobytes())
    return path


class Y4mStream:
    """Iterates over the whole frames of a file or pipe. `header` is its first line's words."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.header = stream.readline().decode().split()
        assert self.header[:1] == ["YUV4MPEG2"], self.header
        tags = {word[0]: word[1:] for word in self.header[1:]}
        width, height, sampling = int(tags["W"]), int(tags["H"]), tags.get("C", "420")
        across, down = {"420": (2, 2), "422": (2, 1), "411": (4, 1)}.get(sampling[:3], (1, 1))
        chroma = (0, 0) if "mono" in sampling else (-(-height // down), -(-width // across))
        self.shapes = [(height, width), chroma, chroma]
        deep = sampling.endswith(("9", "10", "12", "14", "16"))
        self.sample = np.dtype("<u2" if deep else "u1")

    def __iter__(self) -> Iterator[Frame]:
        return self

    def __next__(self) -> Frame:
        counts = [rows * columns for rows, columns in self.shapes]
        marker = self.stream.readline()
        data = self.stream.read(sum(counts) * self.sample.itemsize)
        if len(data) < sum(counts) * self.sample.itemsize:
            raise StopIteration
        assert marker == b"FRAME\n", marker
        parts = np.split(np.frombuffer(data, self.sample), np.cumsum(counts)[:2])
        return Frame(*(part.reshape(shape) for part, shape in zip(parts, self.shapes)))


def read_y4m(path: Path) -> list[Frame]:
    with open(path, "rb") as file:
        return list(Y4mStream(file))


def changed_box(a: Frame, b: Frame, tolerance: int = 0) -> Box | None:
    """Left, top, right and bottom of where the luma differs; the last two lie outside it."""
    rows, columns = np.nonzero(np.abs(a.y.astype(int) - b.y) > tolerance)
    if len(rows) == 0:
        return None
    return int(columns.min()), int(rows.min()), int(columns.max()) + 1, int(rows.max()) + 1


def pipsim(*args: object, status: int = 0, **popen: Any) -> subprocess.CompletedProcess[str]:
    return finish("pipsim", *args, status=status, **popen)


def refusal(*args: object, status: int = 2, **popen: Any) -> str:
    return error_line("pipsim", *args, status=status, **popen)


@contextlib.contextmanager
def running(*args: object, status: int | None = 0, **popen: Any) -> Iterator[subprocess.Popen]:
    """pipsim in the background. At the end it gets Ctrl-C, and must exit with `status`."""
    with subprocess.Popen(["pipsim", *map(str, args)], **popen) as process:
        try:
            yield process
            process.send_signal(signal.SIGINT)
            while process.stdout and not process.stdout.closed and process.stdout.read(1 << 20):
                pass
            assert process.wait(DEADLINE_S) == status or status is None
        finally:
            process.kill()


def render(*args: object, frames: int | None = 6, **popen: Any) -> list[Frame]:
    """The frames that pipsim makes; with frames=None, up to the end of the main source."""
    count = ["--frames", frames] if frames else []
    with running(*args, *count, "--out", "-", stdout=subprocess.PIPE, **popen) as process:
        assert process.stdout
        result = list(Y4mStream(process.stdout))
        process.wait(DEADLINE_S)
    return result


def wait_until(condition: Callable[[], Any], what: str = "the condition") -> Any:
    """Returns the first true result of `condition`."""
    deadline = time.monotonic() + DEADLINE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.01)
    return result


class Stepper:
    """Feeds a running pipsim its main picture, so that each frame is made only when asked for."""

    def __init__(self, process: subprocess.Popen, main: Frame) -> None:
        assert process.stdin and process.stdout
        self.process, self.main = process, main
        self.source, self.sink = process.stdin, process.stdout
        self.frames: Y4mStream | None = None
        self.source.write(y4m_header((main.y.shape[1], main.y.shape[0]), rate="0:0"))
        self.source.flush()

    def step(self, count: int = 1) -> Frame:
        """Makes `count` frames, and returns the last."""
        for _ in range(count):
            self.source.write(b"FRAME\n" + self.main.tobytes())
            self.source.flush()
            self.frames = self.frames or Y4mStream(self.sink)
            frame = next(self.frames)
        return frame


@contextlib.contextmanager
def stepped(
    socket: Path, *args: object, main: Frame | None = None, **options: Any
) -> Iterator[Stepper]:
    """A pipsim that serves `socket` and has made no frame yet. The main picture is black."""
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with running(
        "--main", "-", "--out", "-", "--socket", socket, *args, **pipes, **options
    ) as process:
        wait_until(lambda: socket.exists() or process.poll() is not None, "the socket")
        yield Stepper(process, main or flat(16))


def ffmpeg(*args: object) -> bytes:
    """Runs ffmpeg, and returns its standard output."""
    command = ["ffmpeg", "-nostdin", "-y", "-v", "error", *map(str, args)]
    return subprocess.run(command, stdout=subprocess.PIPE, timeout=DEADLINE_S, check=True).stdout
