# SPDX-License-Identifier: MIT
"""The socket is its owner's alone. This takes a second user, and so root."""
import os
import socket

import pytest

from support.control import pipctl, simulator

NOBODY = 65534


def hello_from(user, path):
    with socket.socket(socket.AF_UNIX) as client:
        os.seteuid(user)
        try:
            client.connect(str(path))
        finally:
            os.seteuid(0)
        try:
            client.sendall(b"hello 1\n")
            return client.recv(200)
        except ConnectionError:
            return b""


def test_another_user_is_refused_even_if_the_file_lets_them_in():
    path = "/tmp/owner.sock"
    with simulator(path):
        with pytest.raises(PermissionError):
            hello_from(NOBODY, path)
        os.chmod(path, 0o666)
        assert not hello_from(NOBODY, path).startswith(b"ok")
        assert hello_from(0, path).startswith(b"ok")
        assert pipctl("-b", path, "get", "hue") == "hue: 0\n"
