#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Runs pipsim for many frames under random bus writes, and watches its memory and descriptors."""
import argparse
import os
import random
import socket
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

BIN = Path(os.environ.get("PIPCHIP_BIN", Path(__file__).resolve().parents[2] / "build" / "bin"))
WRITES_PER_CLIENT = 50
ALLOWED_GROWTH_KIB = 512


@dataclass
class Sample:
    resident_kib: int
    descriptors: int


def visit(path: str, pid: int, dice: random.Random) -> Sample:
    """Connects, writes, and measures pipsim while this is its one client."""
    with socket.socket(socket.AF_UNIX) as client, client.makefile() as replies:
        client.connect(path)
        for _ in range(WRITES_PER_CLIENT):
            address, registers = dice.choice([(0x12, 0x25), (0x12, 0x25), (0x44, 0x0B)])
            request = f"write {address} {dice.randrange(registers)} {dice.randrange(256)}\n"
            client.sendall(request.encode())
            reply = replies.readline()
            if not reply:
                raise ConnectionResetError
            if reply != "ok\n":
                sys.exit(f"soak: {request.strip()}: {reply.strip()}")
            time.sleep(0.001)
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        return Sample(pages * os.sysconf("SC_PAGE_SIZE") // 1024, len(os.listdir(f"/proc/{pid}/fd")))


def soak(frames: int, seed: int, options: list[str]) -> list[Sample]:
    dice, samples = random.Random(seed), []
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/socket"
        command = [f"{BIN}/pipsim", "--preamp=m61311", "--out=null", "--loop", f"--frames={frames}"]
        with subprocess.Popen([*command, "--socket", path, *options]) as pipsim:
            try:
                while pipsim.poll() is None:
                    try:
                        samples.append(visit(path, pipsim.pid, dice))
                    except (ConnectionError, FileNotFoundError):  # it is starting or ending
                        time.sleep(0.05)
            finally:
                pipsim.terminate()
    if pipsim.returncode != 0:
        sys.exit(f"soak: pipsim exited with {pipsim.returncode}")
    return samples


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go on to pipsim.")
    parser.add_argument("--frames", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=1)
    arguments, options = parser.parse_known_args()
    samples = soak(arguments.frames, arguments.seed, options)
    if len(samples) < 20:
        sys.exit("soak: the run was too short to judge; give more --frames")

    print(f"{arguments.frames} frames, {len(samples) * WRITES_PER_CLIENT} writes, {len(samples)} clients")
    print("tenth  most resident KiB  most descriptors")
    peaks = []
    for tenth in range(10):
        part = samples[tenth * len(samples) // 10 : (tenth + 1) * len(samples) // 10]
        peaks.append(Sample(max(s.resident_kib for s in part), max(s.descriptors for s in part)))
        print(f"{tenth + 1:5} {peaks[-1].resident_kib:18} {peaks[-1].descriptors:17}")

    # The first tenth touches each buffer and each page of code for the first time.
    warm, last = peaks[1], peaks[-1]
    grew = last.resident_kib > warm.resident_kib + ALLOWED_GROWTH_KIB or last.descriptors > warm.descriptors
    print("growing" if grew else "flat")
    return int(grew)


sys.exit(main())
