# SPDX-License-Identifier: MIT
"""pipchip-camera as the packages and DKMS deliver it. Runs in the VM, after tests/install/stage."""
import contextlib
import os
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from support.programs import DEADLINE_S, output_of
from support.video import wait_until

STAGED = Path(__file__).resolve().parents[2] / "build" / "staged"
USR = Path("/run/usr")
CAMERA = USR / "bin/pipchip-camera"
MODULES = ["pipchip-adapter", "m656xx", "m6131x", "pipchip-bridge", "pipchip-core"]
WIDTH, HEIGHT = 144, 96
SCENE = ("--main", "color:000000", "--sub", "color:ffffff", "--size", f"{WIDTH}x{HEIGHT}")
NOBODY = ("setpriv", "--reuid=nobody", "--regid=nogroup")
MEMBER, STRANGER = (*NOBODY, "--groups=video"), (*NOBODY, "--clear-groups")


def refusal(*command, status=1, **environment):
    done = subprocess.run(
        list(map(str, command)), env=os.environ | environment, cwd="/", capture_output=True,
        text=True, timeout=DEADLINE_S, check=False,
    )  # fmt: skip
    assert done.returncode == status and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


@pytest.fixture(scope="module", autouse=True)
def installed():
    """The packages' files, DKMS's modules in place of the VM's, and udev with our rules."""
    assert Path("/run/job").is_dir(), "this changes the system: run it through tools/vm"
    shutil.copytree(STAGED / "root/usr", USR, symlinks=True, ignore=shutil.ignore_patterns("src", "include"))
    for name in MODULES:
        ours = output_of("modinfo", "-n", name).decode().strip()
        output_of("mount", "--bind", STAGED / "modules" / f"{name}.ko", ours)
    shutil.copytree(USR / "lib/udev/rules.d", "/run/udev/rules.d")
    output_of("/lib/systemd/systemd-udevd", "--daemon")


@pytest.fixture(autouse=True)
def nothing_loaded():
    output_of("udevadm", "settle")
    for name in [*MODULES, "v4l2loopback"]:
        if Path("/sys/module", name.replace("-", "_")).exists():
            output_of("rmmod", name)


@contextlib.contextmanager
def camera(*command):
    """Yields the v4l2-ctl commands that it printed, once frames flow."""
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True, cwd="/") as process:
        try:
            printed = [process.stdout.readline()]
            assert "/dev/video10, named 'pipchip'" in printed[0]
            while "pip_freeze" not in printed[-1]:
                printed.append(process.stdout.readline())
                assert printed[-1], printed
            wait_until(lambda: b"Video Capture" in output_of("v4l2-ctl", "-d10", "--info"), "the stream")
            yield [shlex.split(line) for line in printed if line.startswith("  v4l2-ctl")]
            process.send_signal(signal.SIGTERM)
            assert process.wait(DEADLINE_S) == 0
        finally:
            process.kill()


def left_edge():
    """Of the inset, in a frame from the camera, or None."""
    frames = output_of("v4l2-ctl", "-d10", "--stream-mmap", "--stream-count=2", "--stream-to=-", "--silent")
    luma = frames[-WIDTH * HEIGHT * 2 :: 2][WIDTH * 20 : WIDTH * 21]
    return next((x for x, value in enumerate(luma) if value > 128), None)


def test_one_command_gives_a_camera_that_its_printed_commands_steer():
    with camera(CAMERA, *SCENE) as commands:
        for name in MODULES:
            build_id = Path("/sys/module", name.replace("-", "_"), "notes/.note.gnu.build-id")
            assert build_id.read_bytes() in (STAGED / "modules" / f"{name}.ko").read_bytes()
        assert b"Video Output" not in output_of("v4l2-ctl", "-d10", "--info"), "browsers would hide it"
        before = wait_until(left_edge, "the inset")
        assert len(commands) == 4
        for command in commands:
            output_of(*command)
        wait_until(lambda: left_edge() > before + 10, "the inset to move")
        assert "in use" in refusal(CAMERA)


def test_a_restart_goes_on_feeding_a_reader_that_stayed(tmp_path):
    seen = tmp_path / "seen"
    with contextlib.ExitStack() as stack:
        with camera(CAMERA, "--size", "64x48"):
            read = ["v4l2-ctl", "-d10", "--stream-mmap", f"--stream-to={seen}"]
            reader = stack.enter_context(subprocess.Popen(read, stderr=subprocess.DEVNULL))
            stack.callback(reader.kill)
            wait_until(lambda: seen.exists() and seen.stat().st_size, "the first frames")
        with camera(CAMERA, "--size", "64x48"):
            enough = seen.stat().st_size + 10 * 64 * 48 * 2
            wait_until(lambda: seen.stat().st_size > enough, "more frames")


def test_the_units_commands_serve_the_group_and_nobody_else():
    lines = (USR / "lib/systemd/system/pipchip-camera.service").read_text().splitlines()
    unit = dict(line.split("=", 1) for line in lines if "=" in line)

    def command(key):
        program, *arguments = unit[key].lstrip("+").replace("$OPTIONS", " ".join(SCENE)).split()
        return [USR / "bin" / program, *arguments]

    assert "as root" in refusal(*MEMBER, CAMERA)
    assert output_of(*command("ExecStartPre")) == b"/dev/video10\n"
    assert "adduser nobody video" in refusal(*STRANGER, CAMERA)

    with camera(*NOBODY, f"--groups={unit['SupplementaryGroups']}", *command("ExecStart")) as commands:
        output_of("udevadm", "settle")
        (bus,) = Path("/dev").glob("i2c-*")
        for node in bus, Path("/dev/pipchip-adapter"), Path(commands[0][2]):
            assert (node.group(), node.stat().st_mode & 0o777) == ("video", 0o660), node
        output_of(*MEMBER, *commands[-1])
        assert output_of(*MEMBER, USR / "bin/pipctl", "-b", commands[0][2], "get", "pip_freeze") == b"pip_freeze: 1\n"


def test_a_loopback_device_that_is_already_there():
    output_of("modprobe", "v4l2loopback", "video_nr=3,4", "exclusive_caps=0,1")
    assert output_of(CAMERA, "--setup") == b"/dev/video4\n"
    assert output_of(CAMERA, "--setup", "--out", "/dev/video3") == b"/dev/video3\n"
    assert "loaded without /dev/video5" in refusal(CAMERA, "--out=/dev/video5")
    output_of("rmmod", "v4l2loopback")
    output_of("modprobe", "v4l2loopback")
    assert "exclusive_caps=1" in refusal(CAMERA)


def test_wrong_calls_and_missing_modules_are_explained(tmp_path):
    assert "/dev/videoN" in refusal(CAMERA, "--out", "film.mp4", status=2)
    assert "install pipchip-dkms and linux-headers-" in refusal(CAMERA, MODPROBE_OPTIONS=f"-d {tmp_path}")
    assert "pip_freeze" in refusal(CAMERA, "--set", "pip_freze=1", status=2)


def test_secure_boots_refusal_is_explained():
    """Last, as the kernel cannot be made to take unsigned modules again."""
    output_of("mount", "-t", "securityfs", "securityfs", "/sys/kernel/security")
    Path("/sys/kernel/security/lockdown").write_text("integrity")
    assert "mokutil --import" in refusal(CAMERA)
    Path("/sys/module/module/parameters/sig_enforce").write_text("1")
    assert "mokutil --import" in refusal(CAMERA)
