# SPDX-License-Identifier: MIT
"""/dev/pipchip-adapter refuses what a mistaken program gives it."""
import contextlib
import ctypes
import fcntl
import os
import select
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import adapter, kernel
from support.adapter import ADAPTER, DONE, create_adapter
from support.kernel import PIP, error_of, opened
from support.programs import DEADLINE_S

I2C_RDWR, I2C_TIMEOUT, M_RD, M_TEN, M_RECV_LEN = 0x707, 0x702, 0x1, 0x10, 0x400


def transfer(bus_fd, flags, data):
    """One message to the PIP chip. Returns its buffer."""
    buffer = ctypes.create_string_buffer(data, len(data))
    message = struct.pack("3HP", PIP, flags, len(data), ctypes.addressof(buffer))
    messages = ctypes.create_string_buffer(message)
    fcntl.ioctl(bus_fd, I2C_RDWR, struct.pack("PI4x", ctypes.addressof(messages), 1))
    return buffer.raw


def bind(fd, name, reserved=0):
    fcntl.ioctl(fd, adapter.BIND, struct.pack("16s16x2I", name, reserved, 0))


def reply(fd, ident, status, data=b""):
    return error_of(os.write, fd, struct.pack("II", ident, status) + data)


@pytest.fixture(name="ends")
def fixture_ends():
    """The server's descriptor, and a function that starts a transfer and waits for its request."""
    with opened(ADAPTER, os.O_NONBLOCK) as server, ThreadPoolExecutor() as pool:
        with opened(f"/dev/i2c-{create_adapter(server)}") as master:
            fcntl.ioctl(master, I2C_TIMEOUT, 1000)

            def start(flags, data):
                result = pool.submit(transfer, master, flags, data)
                assert select.select([server], [], [], DEADLINE_S)[0]
                return result

            yield server, master, start


def test_a_reply_must_fit_its_request(ends):
    server, _, start = ends
    assert error_of(os.read, server, 64) == "EAGAIN"
    result = start(M_RD, bytes(2))
    assert error_of(os.read, server, 11) == "EMSGSIZE"
    ident, *request = struct.unpack("IIBBH", os.read(server, 12))
    assert request == [1, PIP, adapter.READ, 2]

    for data in b"", b"a", b"abc", bytes(1 << 20):
        assert reply(server, ident, DONE, data) == "EINVAL"
    assert error_of(os.write, server, b"short") == "EINVAL"
    assert reply(server, ident, 99) == reply(server, ident, adapter.DATA_NAK, b"ab") == "EINVAL"
    assert reply(server, ident + 1, DONE, b"ab") == "ESTALE"
    assert reply(server, ident, DONE, b"ab") is None and result.result() == b"ab"
    assert reply(server, ident, DONE, b"ab") == "ESTALE"


def test_a_block_must_match_its_count(ends):
    server, _, start = ends
    result = start(M_RD | M_RECV_LEN, b"\1" + bytes(32))
    ident = struct.unpack_from("I", os.read(server, 64))[0]
    for data in b"", b"\0", b"\2a", b"\2abc", bytes([33] * 34), bytes([255] * 256):
        assert reply(server, ident, DONE, data) == "EINVAL"
    assert reply(server, ident, DONE, bytes([32] * 33)) is None
    assert result.result() == bytes([32] * 33)


def test_a_transfer_that_timed_out_is_withdrawn(ends):
    server, master, _ = ends
    fcntl.ioctl(master, I2C_TIMEOUT, 1)
    assert error_of(transfer, master, 0, b"\2\x50") == "ETIMEDOUT"
    assert error_of(os.read, server, 64) == "EAGAIN"
    assert error_of(transfer, master, M_TEN, b"\2") == "ENOTSUP"


def test_only_our_chips_can_be_bound(rig):
    for name in b"24c02", b"dummy", b"", b"m656", b"m65665x", b"m65665" * 3:
        assert error_of(bind, rig.fd, name) == "EINVAL"
    assert error_of(bind, rig.fd, b"m65665", 1) == "EINVAL"
    assert not list(kernel.DEVICES.glob(f"{rig.bus}-*"))

    rig.fault = lambda: adapter.ADDRESS_NAK
    assert error_of(bind, rig.fd, b"m65665") == "ENXIO"
    rig.fault = lambda: DONE
    assert error_of(bind, rig.fd, b"m65665") is None
    assert error_of(bind, rig.fd, b"m65669") == "EBUSY"


def test_calls_out_of_order_or_range():
    with opened(ADAPTER) as fd:
        assert error_of(bind, fd, b"m65665") == error_of(os.read, fd, 64) == "ENODEV"
        assert error_of(create_adapter, fd, -2) == error_of(create_adapter, fd, 65536) == "EINVAL"
        assert error_of(fcntl.ioctl, fd, adapter.CREATE, 0) == "EFAULT"
        assert create_adapter(fd, 65535) == 65535
        assert error_of(create_adapter, fd) == "EEXIST"


def test_the_number_of_adapters_is_limited():
    with contextlib.ExitStack() as files:
        errors = [error_of(files.enter_context, opened(ADAPTER)) for _ in range(65)]
    assert errors == [None] * 64 + ["EUSERS"]
