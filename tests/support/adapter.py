# SPDX-License-Identifier: MIT
"""In the test VM: the virtual adapter's interface, served from Python."""
import contextlib
import fcntl
import os
import select
import struct
import threading
from collections.abc import Callable, Iterator

from support.kernel import PIP, PREAMP, opened

# <linux/pipchip-adapter.h>
ADAPTER = "/dev/pipchip-adapter"
CREATE, BIND, READ = 0xC008B9E0, 0x4028B9E1, 1
DONE, ADDRESS_NAK, DATA_NAK, ARBITRATION = range(4)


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
