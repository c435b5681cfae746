# SPDX-License-Identifier: MIT
"""Running pipctl, and a simulator for it to talk to."""
import contextlib
import json
import socket
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from support.programs import error_line, finish
from support.video import running, wait_until


def run(*args: object, status: int = 0, **popen: Any) -> subprocess.CompletedProcess[str]:
    return finish("pipctl", *args, status=status, **popen)


def pipctl(*args: object, **popen: Any) -> str:
    return run(*args, **popen).stdout


def pipctl_json(*args: object) -> Any:
    return json.loads(pipctl("--json", *args))


def refusal(*args: object, status: int = 2) -> str:
    return error_line("pipctl", *args, status=status)


def listens(path: Path) -> bool:
    with socket.socket(socket.AF_UNIX) as client:
        return client.connect_ex(str(path)) == 0


@contextlib.contextmanager
def simulator(path: Path, *args: object, status: int | None = 0) -> Iterator[subprocess.Popen]:
    """A paced pipsim that serves the socket `path`."""
    paced = ["--realtime", "--size", "64x48", "--out", "null"]
    with running(*paced, "--socket", path, *args, status=status) as process:
        wait_until(lambda: listens(path) or process.poll() is not None, "the socket")
        yield process
