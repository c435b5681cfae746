# SPDX-License-Identifier: MIT
"""Text as people save it, and I2C traffic as analysers export it."""
import random
import subprocess
from collections.abc import Callable
from pathlib import Path

from support.control import pipctl
from support.programs import DEADLINE_S

DATA = Path(__file__).resolve().parents[1] / "data"
WRITABLE = {"m65617": 28, "m65667": 28, "m65669": 30, "m65665": 31, "m61311": 11, "m61316": 11}

SAVED_AS: dict[str, Callable[[str], bytes]] = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian, no bom": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \t\n\n")).encode(),
    "comments": lambda text: ("# 5 µs\n" + text.replace("\n", " # café\n")).encode("cp1252"),
    "no last line feed": lambda text: text.rstrip("\n").encode(),
}

# A START's time, and each message's 7-bit address, direction, bytes and whether it is answered.
Message = tuple[int, bool, list[int], bool]
Transfer = tuple[float, list[Message]]
BYTE_S = 90e-6


def saved(path: Path, content: str | bytes) -> Path:
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def is_preamp(chip: str) -> bool:
    return chip.startswith("m613")


def random_image(chip: str, seed: int) -> list[int]:
    """Random values for the writable bits."""
    masks = {4: 0x7F, 5: 0x0F} if is_preamp(chip) else {}
    return [b & masks.get(i, 0xFF) for i, b in enumerate(random.Random(seed).randbytes(WRITABLE[chip]))]


def write_image(bus: object, chip: str, image: list[int]) -> None:
    pipctl("-b", bus, "--chip", chip, "--force", "write", 0, *image)


def steps(transfers: list[Transfer]) -> list[tuple[float, str, int, bool, bool]]:
    """Time, kind, value, read and ACK of each condition and byte on the wire."""
    result = []
    for time, messages in transfers:
        for address, read, data, answered in messages:
            result.append((time, "start", 0, read, True))
            result.append((time, "address", address, read, answered))
            for i, byte in enumerate(data):
                time += BYTE_S
                result.append((time, "data", byte, read, not read or i + 1 < len(data)))
            time += BYTE_S * 1.2
        result.append((time, "stop", 0, False, True))
    return result


def logic2_table(transfers: list[Transfer]) -> str:
    text = 'name,type,start_time,duration,"ack","address","read","data"\n'
    for time, kind, value, read, ack in steps(transfers):
        cells = {
            "address": f"{str(ack).lower()},0x{value:02X},{str(read).lower()},",
            "data": f"{str(ack).lower()},,,0x{value:02X}",
        }
        text += f'"I2C","{kind}",{time:.9f},8.67916667e-05,{cells.get(kind, ",,,")}\n'
    return text


def logic1_list(
    transfers: list[Transfer], bits: int = 8, radix: Callable[[int], str] = "0x{:02X}".format
) -> str:
    text = "Time [s], Analyzer Name, Decoded Protocol Result\n"
    for time, kind, value, read, ack in steps(transfers):
        if kind in ("address", "data"):
            address = radix(value << 1 | read if bits == 8 else value)
            setup = f"Setup {'Read' if read else 'Write'} to [{address}]"
            result = setup if kind == "address" else radix(value)
            text += f"{time:.15f},I2C,{result} + {'ACK' if ack else 'NAK'}\n"
    return text


def packet_list(transfers: list[Transfer], bits: int = 8, numbered: bool = True) -> str:
    text = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
    packet, address = -1, 0
    for time, kind, value, read, ack in steps(transfers):
        end = f"{'Read' if read else 'Write'},{'ACK' if ack else 'NAK'}\n"
        if kind == "address":
            packet, address = packet + 1, value << 1 | read if bits == 8 else value
            text += "" if ack else f"{time:.15f},,0x{address:02X},,{end}"
        elif kind == "data":
            text += f"{time:.15f},{packet * numbered},0x{address:02X},0x{value:02X},{end}"
    return text


def sigrok_cli(path: Path, transfers: list[Transfer], *options: str, decoder: str = "") -> str:
    """Draws SCL and SDA at 1 MHz, and has the real sigrok-cli decode them."""
    samples = bytearray()
    for time, kind, value, read, ack in steps(transfers):
        if kind == "start":
            idle = not samples or samples[-1] == 3
            samples += b"\3" * (round(time * 1e6) - len(samples) - 3) if idle else b"\2\3"
            samples += b"\1\0"
        elif kind == "stop":
            samples += b"\0\1\3\3"
        else:
            word = (value << 1 | read if kind == "address" else value) << 1 | (not ack)
            for bit in f"{word:09b}":
                samples += bytes(int(bit) << 1 | clock for clock in (0, 1, 1, 0))
    command = ["sigrok-cli", "-I", "binary:numchannels=2:samplerate=1000000"]
    command += ["-i", str(saved(path, bytes(samples))), "-P", f"i2c:scl=0:sda=1{decoder}", *options]
    return subprocess.run(
        command, capture_output=True, text=True, timeout=DEADLINE_S, check=True
    ).stdout
