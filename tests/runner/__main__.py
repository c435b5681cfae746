# SPDX-License-Identifier: MIT
"""The command line of tools/test."""
import argparse
import io
import os
import signal
import sys
from pathlib import Path

from scheduler import describe, run, with_needs
from steps import CORES, STEPS


def main() -> int:
    names = [step.name for step in STEPS]
    parser = argparse.ArgumentParser(
        prog="tools/test",
        description="Installs what is missing, builds, and runs every check or the given STEPs.",
        epilog="steps:\n" + "\n".join(f"  {step.name:12} {step.summary}" for step in STEPS),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("steps", nargs="*", metavar="STEP", help="runs after the steps it needs")
    parser.add_argument("--packages", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    for name in arguments.steps:
        if name not in names:
            parser.exit(2, f"test: there is no step '{name}'; choose from {', '.join(names)}\n")

    steps = with_needs(STEPS, arguments.steps or names)
    if arguments.packages:
        print(*sorted({package for step in steps for package in step.packages}))
        return 0

    os.chdir(Path(__file__).resolve().parents[2])
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    assert isinstance(sys.stdout, io.TextIOWrapper)
    sys.stdout.reconfigure(line_buffering=True)
    print(f"test: running {' '.join(step.name for step in steps)}; logs are in build/logs")
    try:
        counts = run(steps, Path("build/logs"), CORES)
    except KeyboardInterrupt:
        return 130
    print(describe(counts))
    return 1 if counts["failed"] else 0


sys.exit(main())
