#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Runs pipsim beside GStreamer and ffmpeg on one core, and prints the ratios of their times."""
import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHIPS = ("m65617", "m65667", "m65669", "m65665")
RATE = "30000/1001"
SD, HD, UHD = (720, 480), (1920, 1080), (3840, 2160)
Size = tuple[int, int]
Command = list[str]


def make_clip(path: Path, size: Size, frames: int, seed: int, aspect: str) -> None:
    """Writes moving, noisy content as PATH.y4m and PATH.yuv."""
    source = f"testsrc2=s={size[0]}x{size[1]}:r={RATE},noise=alls=12:allf=t:all_seed={seed}"
    output = ["-frames:v", str(frames), "-pix_fmt", "yuv420p"]
    subprocess.run(
        ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", f"{source},setdar={aspect}"]
        + [*output, f"{path}.y4m", *output, "-f", "rawvideo", f"{path}.yuv"],
        check=True,
    )


def make_composite(path: Path, clip: Path, frames: int) -> None:
    """Has hacktv encode CLIP at 4 fsc."""
    command = ["hacktv", "-m", "ntsc", "-s", "14318182", "-t", "int16", "-o", "file:-", "--repeat"]
    with subprocess.Popen(
        [*command, f"ffmpeg:{clip}"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as hacktv, open(path, "wb") as file:
        assert hacktv.stdout
        try:
            for _ in range(frames + 1):
                file.write(hacktv.stdout.read(2 * 910 * 525))
        finally:
            hacktv.kill()


def inset(size: Size) -> tuple[int, ...]:
    """The M65665's reference inset: x, y, width and height."""
    return tuple(2 * round(v * size[i % 2] / SD[i % 2] / 2) for i, v in enumerate((172, 52, 204, 136)))


def gstreamer(main: str, sub: str, size: Size, frames: int) -> Command:
    def source(name: str, width: int, height: int, pad: int) -> str:
        return (
            f"filesrc location={name}.yuv blocksize={width * height * 3 // 2} num-buffers={frames} !"
            f" rawvideoparse width={width} height={height} format=i420 framerate={RATE} !"
            f" c.sink_{pad}"
        )

    # Left to itself, the compositor takes the inset's colours and converts the main picture.
    caps = "video/x-raw,format=I420" + ("" if size == SD else ",colorimetry=bt709,chroma-site=mpeg2")
    x, y, width, height = inset(size)
    return (
        f"gst-launch-1.0 -q compositor name=c background=black sink_1::xpos={x} sink_1::ypos={y}"
        f" sink_1::width={width} sink_1::height={height} ! {caps} ! fakesink"
        f" {source(main, *size, 0)} {source(sub, *SD, 1)}"
    ).split()


def ffmpeg(main: str, sub: str, size: Size, frames: int) -> Command:
    x, y, width, height = inset(size)
    graph = f"[1]scale={width}:{height}[s];[0][s]overlay={x}:{y}"
    return (
        f"ffmpeg -v error -i {main}.y4m -i {sub}.y4m -filter_complex {graph}"
        f" -frames:v {frames} -f null -"
    ).split()


def run(command: Command) -> tuple[float, float, float]:
    """Seconds of wall clock and of CPU, and the peak resident MiB."""
    start = time.perf_counter()
    with tempfile.NamedTemporaryFile("r") as report:
        timed = ["/usr/bin/time", "-f", "%U %S %M", "-o", report.name, *command]
        subprocess.run(timed, check=True, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        elapsed = time.perf_counter() - start
        user, system, kib = map(float, report.read().split())
    return elapsed, user + system, kib / 1024


def race(title: str, commands: dict[str, Command], frames: int, rounds: int) -> None:
    """Takes turns, and prints each one's median against the first's."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            times[name].append(run(command)[0] * 1000 / frames)
    medians = {name: sorted(values)[rounds // 2] for name, values in times.items()}
    print(f"\n{title}, {frames} frames: ms a frame, and times the first")
    for name, median in medians.items():
        print(f"  {name:34} {median:7.3f} {median / next(iter(medians.values())):6.2f}", flush=True)


def compare(program: Path, frames: int, rounds: int) -> None:
    def pipsim(main: str, sub: str, *more: str) -> Command:
        return [str(program), "--main", f"{main}.y4m", "--sub", sub, "--out", "null", *more]

    hd_frames, uhd_frames = frames // 4, frames // 16
    make_clip(Path("main"), SD, frames, 1, "4/3")
    make_clip(Path("sub"), SD, frames, 2, "4/3")
    make_clip(Path("wide"), SD, hd_frames, 2, "16/9")
    make_clip(Path("hd"), HD, hd_frames, 1, "16/9")
    make_clip(Path("uhd"), UHD, uhd_frames, 1, "16/9")
    make_composite(Path("sub.s16"), Path("sub.y4m"), frames)
    os.sync()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    race(
        "720x480",
        {
            "GStreamer compositor": gstreamer("main", "sub", SD, frames),
            "ffmpeg scale and overlay": ffmpeg("main", "sub", SD, frames),
            **{f"pipsim {chip}": pipsim("main", "sub.y4m", "--chip", chip) for chip in CHIPS},
            "pipsim m65665, cvbs: input": pipsim("main", "cvbs:sub.s16"),
            "pipsim m65665 and pre-amp": pipsim("main", "sub.y4m", "--preamp", "m61311"),
            "reading the two inputs": ["sh", "-c", "cat main.y4m sub.y4m >/dev/null"],
        },
        frames,
        rounds,
    )
    for title, main, size, count in (("1080p", "hd", HD, hd_frames), ("4K", "uhd", UHD, uhd_frames)):
        commands = {
            "GStreamer compositor": gstreamer(main, "wide", size, count),
            "ffmpeg scale and overlay": ffmpeg(main, "wide", size, count),
            "pipsim m65665": pipsim(main, "wide.y4m"),
            "pipsim m65665, 4:3 sub": pipsim(main, "sub.y4m"),
        }
        race(f"{title} main", commands, count, rounds)

    print()
    for count in (frames, 10 * frames):
        resident = run(pipsim("main", "sub.y4m", "--loop", "--frames", str(count)))[2]
        print(f"resident after {count} frames of 720x480: {resident:.1f} MiB")
    elapsed, cpu, _ = run(pipsim("main", "sub.y4m", "--loop", "--realtime", "--frames", "600"))
    print(f"paced 720x480 stream: {100 * cpu / elapsed:.1f}% of a core")


def main() -> None:
    default = Path(__file__).resolve().parents[2] / "build" / "bin" / "pipsim"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pipsim", type=Path, default=default, help="default: build/bin/pipsim")
    parser.add_argument("--frames", type=int, default=1200, help="each takes 6 MB of TMPDIR")
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()
    if options.frames < 16 or options.rounds < 1:
        parser.error("give at least 16 frames and 1 round")
    program = options.pipsim.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        try:
            compare(program, options.frames, options.rounds)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"compare.py: {error}\nRun tools/test build, which also installs the peers.")


if __name__ == "__main__":
    main()
