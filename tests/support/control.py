# SPDX-License-Identifier: MIT
"""Running pipctl, and a simulator for it to talk to."""
import contextlib
import json
import socket
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from support.video import DEADLINE_S, running, wait_until


def run(*args: object, status: int = 0, **popen: Any) -> subprocess.CompletedProcess[str]:
    """Runs pipctl to its end, and checks its exit status."""
    command = ["pipctl", *map(str, args)]
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=DEADLINE_S, check=False, **popen
    )
    assert done.returncode == status, f"exit {done.returncode}: {done.stderr}"
    return done


def pipctl(*args: object, **popen: Any) -> str:
    return run(*args, **popen).stdout


def pipctl_json(*args: object) -> Any:
    return json.loads(pipctl("--json", *args))


def refusal(*args: object, status: int = 2) -> str:
    """The one line with which pipctl fails."""
    done = run(*args, status=status)
    assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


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
