# SPDX-License-Identifier: MIT
"""Composite signals that other software made, and measurements of colour bars."""
import functools
import lzma
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from support.video import Box, Frame, changed_box, flat

NTSC_HZ = 14318182
PAL_M_HZ = 14302446
LINE = 910
FRAME = 525 * LINE
# hacktv's 16-bit samples have blanking at 0.
PER_IRE = 234.05
SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "samples"
# A main picture that no part of an inset looks like.
BACKDROP = "color:202020"


@functools.cache
def hacktv(
    mode: str = "ntsc", rate: int = NTSC_HZ, frames: int = 4, options: tuple[str, ...] = ()
) -> np.ndarray:
    """hacktv's colour bars from line 1. Four frames of NTSC or PAL-M loop without a seam."""
    command = ["hacktv", "-m", mode, "-s", str(rate), "-t", "int16", "-o", "file:-", *options]
    frame_rate = 25 if mode == "pal" else 30000 / 1001
    with subprocess.Popen(
        [*command, "test:colourbars"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        assert process.stdout
        data = process.stdout.read(2 * round(frames * rate / frame_rate))
        process.kill()
    assert data, "hacktv gave no samples"
    return np.frombuffer(data, "<i2")


def cvbs(folder: Path, samples: np.ndarray, options: str = "") -> str:
    """Saves the samples, and returns the SOURCE that plays them."""
    path = folder / "signal.raw"
    samples.tofile(path)
    return f"cvbs:{path}{options}"


def tbc_sample(folder: Path, name: str, json: bool = True) -> Path:
    """Unpacks bars that ld-chroma-encoder made, or skips the test."""
    if not (SAMPLES / f"{name}.tbc.xz").exists():
        pytest.skip(f"needs the outside sample {SAMPLES / name}.tbc.xz")
    for packed in (SAMPLES / f"{name}.tbc.xz", SAMPLES / f"{name}_chroma.tbc.xz"):
        if packed.exists():
            (folder / packed.stem).write_bytes(lzma.decompress(packed.read_bytes()))
    if json:
        shutil.copyfile(SAMPLES / f"{name}.tbc.json", folder / f"{name}.tbc.json")
    return folder / f"{name}.tbc"


def inset_box(frame: Frame) -> Box:
    """Where the frame differs from its top left pixel."""
    box = changed_box(frame, flat(int(frame.y[0, 0]), size=(frame.y.shape[1], frame.y.shape[0])))
    assert box, "there is no inset"
    return box


def measure_bars(frame: Frame) -> np.ndarray:
    """Y, Cb and Cr in the middle of each of the inset's eight bars."""
    left, top, right, bottom = inset_box(frame)
    # The inset shows some 46 us of a picture of 52.7 us, so the outer bars are cut short.
    pitch = (right - left) * 52.7 / 46 / 8
    middles = [round((left + right) / 2 + (bar - 3.5) * pitch) for bar in range(8)]
    middles[0], middles[7] = left + 8, right - 7
    rows = top + (bottom - top) * 30 // 100, top + (bottom - top) * 65 // 100
    return np.array([frame.mean(x - 1, rows[0], x + 1, rows[1]) for x in middles])


@dataclass
class BarErrors:
    """The worst of the bars, against BT.601's figures."""

    hue_degrees: float
    saturation_percent: float
    luma_codes: float

    def good_color(self) -> bool:
        return self.hue_degrees <= 5 and self.saturation_percent <= 10


def bar_errors(frame: Frame, white: float = 1) -> BarErrors:
    """For white, then 75% yellow, cyan, green, magenta, red and blue, then black."""
    rgb = 0.75 * np.array([[n >> 1 & 1, n >> 2, n & 1] for n in range(7, -1, -1)], float)
    rgb[0] = white
    luma = rgb @ [0.299, 0.587, 0.114]
    chroma = 224 * ((rgb[:, 2] - luma) / 1.772 + 1j * (rgb[:, 0] - luma) / 1.402)
    y, cb, cr = measure_bars(frame).T
    ratio = (cb - 128 + 1j * (cr - 128))[1:7] / chroma[1:7]
    return BarErrors(
        float(np.abs(np.angle(ratio, deg=True)).max()),
        float(100 * np.abs(np.abs(ratio) - 1).max()),
        float(np.abs(y - 16 - 219 * luma).max()),
    )


def colorfulness(frame: Frame) -> float:
    """The most that any bar's Cb or Cr is off grey."""
    return float(np.abs(measure_bars(frame)[:, 1:] - 128).max())
