# SPDX-License-Identifier: MIT
"""Running a program to its end."""
import subprocess
from typing import Any

DEADLINE_S = 120


def attempt(*args: object, **popen: Any) -> subprocess.CompletedProcess[str]:
    command = [*map(str, args)]
    return subprocess.run(
        command, capture_output=True, text=True, timeout=DEADLINE_S, check=False, **popen
    )


def finish(*args: object, status: int = 0, **popen: Any) -> subprocess.CompletedProcess[str]:
    """Checks the exit status."""
    done = attempt(*args, **popen)
    assert done.returncode == status, f"exit {done.returncode}: {done.stdout}{done.stderr}"
    return done


def error_line(*args: object, status: int, **popen: Any) -> str:
    """The one line with which the program fails."""
    done = finish(*args, status=status, **popen)
    assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def output_of(*args: object) -> bytes:
    return subprocess.check_output([*map(str, args)], timeout=DEADLINE_S, cwd="/")
