# SPDX-License-Identifier: MIT
"""Things end at bad moments. tools/vm fails the run if the kernel complains of any of it."""
import collections
import contextlib
import fcntl
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

from support import adapter, kernel
from support.adapter import ADAPTER
from support.bound import idle
from support.kernel import CONTRAST, PIP, Client, controls, error_of, opened, peek, shell
from support.programs import DEADLINE_S, attempt
from support.video import refusal, wait_until

I2C_SLAVE_FORCE = 0x706
MODULES = "m656xx", "m6131x", "pipchip-bridge", "pipchip-core", "pipchip-adapter"


@contextlib.contextmanager
def traffic(*calls):
    """Repeats each call on a thread, and counts the results: None or an errno's name."""
    results, stop = collections.Counter(), threading.Event()

    def repeat(call):
        while not stop.is_set():
            results[error_of(call)] += 1

    threads = [threading.Thread(target=repeat, args=[call]) for call in calls]
    for thread in threads:
        thread.start()
    try:
        yield results
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def stop(process):
    process.send_signal(signal.SIGSTOP)
    os.waitid(os.P_PID, process.pid, os.WSTOPPED)


def test_sigkill_in_mid_transfer():
    with idle("--bind", status=-signal.SIGKILL) as simulator:
        with opened(simulator.nodes[0]) as bus, opened(simulator.nodes[1]) as node:
            fcntl.ioctl(bus, I2C_SLAVE_FORCE, PIP)
            calls = lambda: os.read(bus, 8192), lambda: kernel.set_control(node, CONTRAST, 9)
            with traffic(*calls) as results:
                wait_until(lambda: results[None] > 20)
                simulator.process.kill()
                simulator.process.wait(DEADLINE_S)
                wait_until(lambda: results["ENODEV"] > 20)
        assert not any(node.exists() for node in simulator.nodes)


def test_sigkill_while_others_hold_the_nodes():
    watchdog = Path("/proc/sys/kernel/hung_task_timeout_secs")
    with idle("--i2c=7", "--bind", status=-signal.SIGKILL) as simulator:
        media = next(Path("/dev").glob("media*"))
        with contextlib.ExitStack() as held:
            bus, node, vbi, _ = (held.enter_context(opened(n)) for n in [*simulator.nodes, media])
            assert len(os.read(vbi, 128)) == 128
            waiter = ["v4l2-ctl", "-d", simulator.nodes[1], "--poll-for-event=ctrl=contrast"]
            watcher = held.enter_context(subprocess.Popen(waiter, stdout=subprocess.DEVNULL))
            held.callback(watcher.kill)

            simulator.process.kill()
            simulator.process.wait(DEADLINE_S)
            wait_until(lambda: not any(node.exists() for node in simulator.nodes))
            assert error_of(os.read, bus, 1) == error_of(os.read, vbi, 128) == "ENODEV"
            assert error_of(kernel.get_control, node, CONTRAST) == "ENODEV"
            with opened(ADAPTER) as fd:
                assert error_of(adapter.create_adapter, fd, 7) == "EBUSY"

            # Long enough for the kernel to report i2c_del_adapter()'s wait, if it were going to.
            held.callback(watchdog.write_text, watchdog.read_text())
            watchdog.write_text("2")
            time.sleep(4.5)

    with opened(ADAPTER) as fd:
        wait_until(lambda: not error_of(adapter.create_adapter, fd, 7), "the number to be free")


def test_transfers_time_out_during_sigstop_and_recover():
    with idle("--bind") as simulator, opened(simulator.nodes[1]) as node:
        stop(simulator.process)
        assert error_of(kernel.set_control, node, CONTRAST, 9) == "ETIMEDOUT"
        simulator.process.send_signal(signal.SIGCONT)
        assert kernel.get_control(node, CONTRAST) == 50
        kernel.set_control(node, CONTRAST, 9)
        assert peek(simulator.bus, PIP, 0x03) == 9


def test_100_rounds_of_bind_and_unbind_under_control_traffic():
    def use_nodes():
        for path in Path("/dev").glob("v4l-subdev*"):
            with opened(path) as node:
                kernel.set_control(node, CONTRAST, kernel.get_control(node, CONTRAST) ^ 1)
                used.set()
        time.sleep(0.001)

    used = threading.Event()
    with idle("--bind", "--preamp", "m61311") as simulator, traffic(use_nodes, use_nodes) as seen:
        for _ in range(100):
            for action in "unbind", "bind":
                for driver, address in ("m656xx", "0012"), ("m6131x", "0044"):
                    path = Path("/sys/bus/i2c/drivers", driver, action)
                    path.write_text(f"{simulator.bus}-{address}")
            used.clear()
            assert used.wait(DEADLINE_S)
    assert set(seen) <= {None, "ENODEV", "ENOENT", "ENXIO"}


def test_rmmod(stub):
    client = Client(stub, "m65665")
    try:
        with opened(client.subdev), opened(ADAPTER):
            for busy in "m656xx", "pipchip-adapter":
                assert "in use" in attempt("rmmod", busy).stderr
        shell("rmmod", *MODULES)
        assert not client.subdev.exists()
        assert "modprobe pipchip-adapter" in refusal("--i2c", status=1)

        shell("modprobe", "pipchip-adapter")
        with idle("--bind", "--preamp", "m61316") as simulator:
            assert len(simulator.nodes) == 4, "binding loads the drivers"
            shell("rmmod", "m656xx", "m6131x")
            assert peek(simulator.bus, PIP, 0x00) == 0x90
    finally:
        shell("modprobe", "-a", *MODULES)
    assert client.has_driver()


def test_two_simulators_at_once():
    with idle("--bind") as first:
        with idle("--bind", "--chip", "m65617", "--strict") as second:
            kernel.v4l2_ctl(first.nodes[1], "-c", "pip_horizontal_position=11")
            kernel.v4l2_ctl(second.nodes[1], "-c", "pip_horizontal_position=22")
            assert (peek(first.bus, PIP, 0x02), second.bus) == (11, first.bus + 1)
            assert shell("i2cget", "-y", "-f", second.bus, PIP, 0x0C, "c") == "0x16\n"
        assert controls(first.nodes[1], "pip_enable") == {"pip_enable": 1}
