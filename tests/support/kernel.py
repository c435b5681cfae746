# SPDX-License-Identifier: MIT
"""In the test VM: I2C buses, the drivers on them, and V4L2 controls."""
import contextlib
import errno
import fcntl
import os
import re
import select
import struct
import subprocess
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from support.video import DEADLINE_S

PIP, PREAMP = 0x12, 0x44
CHIPS = {"m65617": PIP, "m65667": PIP, "m65669": PIP, "m65665": PIP}
CHIPS |= {"m61311": PREAMP, "m61316": PREAMP}
DEVICES = Path("/sys/bus/i2c/devices")

# <linux/pipchip-adapter.h>
ADAPTER = "/dev/pipchip-adapter"
CREATE, BIND, READ = 0xC008B9E0, 0x4028B9E1, 1
DONE, ADDRESS_NAK, DATA_NAK, ARBITRATION = range(4)

# <linux/videodev2.h> and <linux/pipchip.h>
G_CTRL, S_CTRL = 0xC008561B, 0xC008561C
CONTRAST, PIP_SIZE, PIP_WIDTH, SUB_SYNC_LOST = 0x980901, 0x986E01, 0x986E07, 0x986F20


def attempt(*args: object) -> subprocess.CompletedProcess[str]:
    command = [*map(str, args)]
    return subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE_S, check=False)


def shell(*args: object) -> str:
    done = attempt(*args)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def v4l2_ctl(node: Path, *args: object) -> str:
    return shell("v4l2-ctl", "-d", node, *args)


def controls(node: Path, *names: str) -> dict[str, int]:
    words = map(str.split, v4l2_ctl(node, "-C", ",".join(names)).splitlines())
    return {line[0].rstrip(":"): int(line[1]) for line in words}


def get_control(fd: int, control: int) -> int:
    return struct.unpack("Ii", fcntl.ioctl(fd, G_CTRL, struct.pack("Ii", control, 0)))[1]


def set_control(fd: int, control: int, value: int) -> None:
    fcntl.ioctl(fd, S_CTRL, struct.pack("Ii", control, value))


def error_of(call: Callable[..., object], *args: object) -> str | None:
    """The name of the errno with which a call fails."""
    try:
        call(*args)
    except OSError as error:
        return errno.errorcode[error.errno or 0]
    return None


@contextlib.contextmanager
def opened(path: Path | str, flags: int = 0) -> Iterator[int]:
    fd = os.open(path, os.O_RDWR | flags)
    try:
        yield fd
    finally:
        os.close(fd)


@contextlib.contextmanager
def module(name: str, *parameters: str) -> Iterator[None]:
    shell("modprobe", name, *parameters)
    try:
        yield
    finally:
        shell("rmmod", name)


@contextlib.contextmanager
def stub_bus() -> Iterator[str]:
    """The number of an SMBus-only adapter with plain memory at 0x12, 0x44 and 0x45."""
    with module("i2c-stub", "chip_addr=0x12,0x44,0x45"):
        names = Path("/sys/class/i2c-dev").glob("*/name")
        yield next(n.parent.name[4:] for n in names if "stub" in n.read_text())


@contextlib.contextmanager
def setting(path: Path, value: str, afterwards: str) -> Iterator[None]:
    path.write_text(value)
    try:
        yield
    finally:
        path.write_text(afterwards)


@contextlib.contextmanager
def smbus_trace() -> Iterator[list[str]]:
    """Ends holding each transfer as the kernel traced it: "write 12 03 [32]" or "read 12 00"."""
    tracing, transfers = Path("/sys/kernel/debug/tracing"), list[str]()
    # It stays on: to switch a tracepoint is slow under emulation.
    for event in "read", "write":
        (tracing / f"events/smbus/smbus_{event}/enable").write_text("1")
    (tracing / "trace").write_text("")
    yield transfers
    pattern = r"smbus_(read|write): \S+ a=0(\w+) \S+ c=(\w+) \w+(?: l=\d+( \[\w+\]))?"
    for kind, address, command, data in re.findall(pattern, (tracing / "trace").read_text()):
        transfers.append(f"{kind} {address} {command:0>2}{data}")


def peek(bus: int | str, address: int, reg: int) -> int:
    return int(shell("i2cget", "-y", "-f", bus, address, reg), 16)


def poke(bus: int | str, address: int, reg: int, value: int) -> None:
    shell("i2cset", "-y", "-f", bus, address, reg, value)


class Client:
    """A chip that is declared through new_device. A node that it lacks is None."""

    def __init__(self, bus: int | str, chip: str) -> None:
        self.adapter, self.address = DEVICES / f"i2c-{bus}", CHIPS[chip]
        self.folder = DEVICES / f"{bus}-{self.address:04x}"
        (self.adapter / "new_device").write_text(f"{chip} {self.address:#x}")
        self.subdev = self.node("video4linux/v4l-subdev*")
        self.vbi = self.node("video4linux/vbi*")
        self.media = self.node("media*")

    def node(self, pattern: str) -> Path | None:
        return next((Path("/dev", entry.name) for entry in self.folder.glob(pattern)), None)

    def has_driver(self) -> bool:
        return (self.folder / "driver").exists()

    def delete(self) -> None:
        (self.adapter / "delete_device").write_text(f"{self.address:#x}")


def create_adapter(fd: int, bus: int = -1) -> int:
    return struct.unpack("iI", fcntl.ioctl(fd, CREATE, struct.pack("iI", bus, 0)))[0]


class Rig:
    """A plain I2C adapter with a PIP chip's registers at 0x12, and a chip that listens at 0x44.

    `log` gets each transfer's number of messages, and its first one's address and bytes, or "r"
    for a read. `fault` gives the status for the transfer that was just logged.
    """

    def __init__(self, fd: int) -> None:
        self.fd, self.bus = fd, create_adapter(fd)
        self.registers, self.pointer = bytearray(256), 0
        self.log: list[tuple[int, int, str]] = []
        self.fault: Callable[[], int] = lambda: DONE

    def serve(self, stop: int) -> None:
        while stop not in select.select([self.fd, stop], [], [])[0]:
            request = os.read(self.fd, 4096)
            ident, count, address, flags, length = struct.unpack_from("IIBBH", request)
            self.log.append((count, address, "r" if flags & READ else request[12:].hex()))
            status, data = self.answer(address, flags, length, request[12:])
            os.write(self.fd, struct.pack("II", ident, status) + data)

    def answer(self, address: int, flags: int, length: int, data: bytes) -> tuple[int, bytes]:
        if status := self.fault():
            return status, b""
        if address != PIP:
            return (DONE if address == PREAMP and not flags & READ else ADDRESS_NAK), b""
        if flags & READ:
            self.pointer += length
            return DONE, self.registers[self.pointer - length : self.pointer]
        if data:
            self.pointer = data[0]
            self.registers[data[0] : data[0] + length - 1] = data[1:]
        return DONE, b""

    def take_log(self) -> list[str]:
        """The bytes of the transfers since the last call."""
        log, self.log = self.log, []
        assert all(count == 1 for count, _, _ in log), "a repeated START"
        return [text for _, _, text in log]


@contextlib.contextmanager
def rigged() -> Iterator[Rig]:
    with opened(ADAPTER) as fd, open(os.eventfd(0), "rb", buffering=0) as stop:
        rig = Rig(fd)
        thread = threading.Thread(target=rig.serve, args=[stop.fileno()])
        thread.start()
        try:
            yield rig
        finally:
            os.eventfd_write(stop.fileno(), 1)
            thread.join()
