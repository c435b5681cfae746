# SPDX-License-Identifier: MIT
"""The simulator's socket, with clients that behave and clients that do not."""
import contextlib
import os
import random
import socket
import stat
import threading

import pytest

from support import video
from support.control import listens, pipctl, refusal, simulator


@contextlib.contextmanager
def connected(path):
    with socket.socket(socket.AF_UNIX) as client:
        client.settimeout(video.DEADLINE_S)
        client.connect(str(path))
        yield client


def ask(client, line):
    client.sendall(line.encode() + b"\n")
    with client.makefile() as replies:
        return replies.readline().rstrip("\n")


def test_each_request(sock):
    with simulator(sock, "--preamp", "m61316"), connected(sock) as client:
        for request, reply in [
            ("hello 1", "ok 1 480 m65665@0x12 m61316@0x44"),
            ("hello 2", "error unsupported"),
            ("transfer w2@0x12 0x02 0x50", "ok"),
            ("transfer w1@0x12 0x01 r2@0x12", "ok 0x20 0x50"),
            ("write 0x12 1 7 8\r", "ok"),
            ("update 0x12 1 0xf0 0x3f", "ok"),
            ("set 0x12 0x986e09 1", "ok"),
            ("read 0x12 0 3", "ok 0x80 0x37 0x08"),
            ("recall 0x44 0", "ok 0xc0"),
            ("recall 0x44 7", "ok -1"),
            ("transfer r1@0x44", "error address-nak"),
            ("transfer" + " w0@0x12" * 42, "ok"),
            ("transfer" + " w0@0x12" * 43, "error usage"),
        ]:
            answer = ask(client, request)
            assert answer == reply or ("error" in reply and answer.startswith(reply)), request


def test_it_is_its_owners_alone_and_goes_with_the_simulator(sock):
    umask = os.umask(0)
    try:
        with simulator(sock):
            assert stat.S_IMODE(sock.stat().st_mode) == 0o600
    finally:
        os.umask(umask)
    assert not sock.exists()


def test_a_stale_one_is_replaced_and_a_live_one_is_not(sock):
    with simulator(sock, status=None) as first:
        first.kill()
        first.wait()
    assert "no simulator listens" in refusal("-b", sock, "status", status=1)
    with simulator(sock, "--set", "hue=5"):
        second = "--socket", sock, "--out", "null", "--frames", 1
        assert "in use" in video.refusal(*second, status=1)
        assert pipctl("-b", sock, "get", "hue") == "hue: 5\n"


def test_another_file_is_never_replaced(sock):
    sock.write_text("mine")
    assert "not a socket" in video.refusal("--socket", sock, "--out", "null", status=1)
    assert sock.read_text() == "mine"
    assert "107" in video.refusal("--socket", sock.with_name("x" * 120), "--out", "null")


def test_a_simulator_leaves_its_successors_socket(sock):
    with contextlib.ExitStack() as later:
        with simulator(sock):
            sock.unlink()
            later.enter_context(simulator(sock))
        assert listens(sock)


def test_bad_clients_hold_up_neither_frames_nor_others(sock):
    with video.stepped(sock) as sim, contextlib.ExitStack() as stack:
        video.wait_until(lambda: listens(sock))
        for _ in range(200):
            stack.enter_context(connected(sock))
        slow, deaf, garbling, endless = (stack.enter_context(connected(sock)) for _ in range(4))
        slow.sendall(b"write 0x12 2")
        garbling.sendall(random.Random(1).randbytes(4000))
        deaf.setblocking(False)
        with contextlib.suppress(BlockingIOError):
            while True:
                deaf.send(b"read 0x12 0 256\n" * 1000)
        endless.sendall(b"x" * 8192)
        assert b"at most 8192 bytes" in endless.recv(100) and endless.recv(1) == b""

        sim.step(2)
        assert pipctl("-b", sock, "get", "hxa") == "HXA: 32\n"
        assert ask(slow, " 77") == "ok"
        assert pipctl("-b", sock, "get", "hxa") == "HXA: 77\n"


def test_whole_lines_count_after_a_client_has_left_and_a_cut_one_does_not(sock):
    with simulator(sock):
        with connected(sock) as client:
            client.sendall(b"write 0x12 1 1\n" * 50 + b"write 0x12 1 9\nwrite 0x12 2 1")
        video.wait_until(lambda: pipctl("-b", sock, "read", 1) == "0x09\n")
        assert pipctl("-b", sock, "read", 2) == "0x20\n"


@pytest.mark.parametrize("reply", [b"HTTP/1.1 400 Bad Request\r\n", b"ok\n", b"x" * 9000, b""])
def test_pipctl_explains_a_server_that_is_no_simulator(sock, reply):
    def serve():
        with server.accept()[0] as client:
            client.recv(100)
            client.sendall(reply)

    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(sock))
        server.listen()
        thread = threading.Thread(target=serve)
        thread.start()
        assert "simulator" in refusal("-b", sock, "status", status=1)
        thread.join()
