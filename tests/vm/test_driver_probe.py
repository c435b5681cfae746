# SPDX-License-Identifier: MIT
"""What the drivers do at probe and resume, and who gets the sub-device."""
from pathlib import Path

import pytest

from support import adapter, kernel
from support.control import pipctl
from support.kernel import PIP, Client, controls, module, poke, setting, shell, v4l2_ctl

ADOPT = Path("/sys/module/m656xx/parameters/adopt")
STANDALONE = Path("/sys/module/pipchip_bridge/parameters/standalone")
RESET_LEVELS = Path("/sys/module/test_board/parameters/levels")


@pytest.mark.parametrize("chip", ["m65617", "m65667", "m65669", "m65665"])
def test_probe_writes_the_reference_settings_with_the_inset_off(rig, chip):
    pipctl("-b", rig.bus, "--chip", chip, "init")
    *dark, show = [transfer for transfer in rig.take_log() if len(transfer) > 2]
    client = Client(rig.bus, chip)
    assert rig.take_log() == dark
    assert controls(client.subdev, "pip_enable") == {"pip_enable": 0}
    v4l2_ctl(client.subdev, "-c", "pip_enable=1")
    assert rig.take_log()[-1] == show
    assert client.media and (client.vbi is None) == (chip == "m65617")


def test_a_running_set_can_be_adopted(rig):
    rig.registers[:3] = 0x80, 0x41, 0x42
    with setting(ADOPT, "Y", "N"):
        node = Client(rig.bus, "m65665").subdev
    assert rig.take_log() == ["00", "r"]
    names = "pip_enable", "pip_freeze", "pip_horizontal_position"
    assert list(controls(node, *names).values()) == [1, 1, 0x42]


@pytest.mark.parametrize("chip, adopt", [("m65665", "N"), ("m65617", "Y")])
def test_a_nak_at_each_step_fails_the_probe_cleanly(rig, chip, adopt):
    with setting(ADOPT, adopt, "N"):
        Client(rig.bus, chip).delete()
        steps = len(rig.take_log())
        assert steps >= 2
        for step in range(1, steps + 1):
            nak = adapter.ADDRESS_NAK if step % 2 else adapter.DATA_NAK
            rig.fault = lambda step=step, nak=nak: nak if len(rig.log) == step else adapter.DONE
            client = Client(rig.bus, chip)
            assert not client.has_driver() and not client.subdev and len(rig.take_log()) == step
            client.delete()
        rig.fault = lambda: adapter.DONE
        assert Client(rig.bus, chip).subdev


def test_the_datasheets_address_is_explained(stub):
    (kernel.DEVICES / f"i2c-{stub}/new_device").write_text("m65665 0x24")
    assert "7-bit address is 0x12" in shell("dmesg")


def test_the_reset_pin_is_pulsed_unless_the_chip_is_adopted(rig):
    with module("test-board", f"bus={rig.bus}"):
        with setting(ADOPT, "Y", "N"):
            Client(rig.bus, "m65665").delete()
        assert RESET_LEVELS.read_text() == "1\n"

        seen = set()
        rig.fault = lambda: seen.add(RESET_LEVELS.read_text()) or adapter.DONE
        client = Client(rig.bus, "m65665")
        assert seen == {"101\n"} and client.media
        client.delete()


def test_a_waiting_host_bridge_gets_the_sub_device(rig):
    with setting(ADOPT, "Y", "N"), module("test-board", f"bus={rig.bus}", "claim=1"):
        client = Client(rig.bus, "m65665")
        assert not client.media and not client.vbi
        v4l2_ctl(client.subdev, "-c", "pip_horizontal_position=77")
        assert rig.registers[0x02] == 77
        client.delete()


def test_a_later_host_bridge_gets_a_sub_device_that_was_left_to_wait(rig):
    with setting(STANDALONE, "N", "Y"):
        client = Client(rig.bus, "m65665")
    assert client.has_driver() and not client.subdev
    with module("test-board", f"bus={rig.bus}", "claim=1"):
        assert controls(client.node("video4linux/v4l-subdev*"), "contrast") == {"contrast": 50}


def test_resume_restores_the_chips(stub):
    """The stub keeps its contents through a suspend, so the writes are read from a trace."""
    pip, preamp = Client(stub, "m65665"), Client(stub, "m61311")
    v4l2_ctl(pip.subdev, "-c", "pip_enable=1,contrast=99")
    v4l2_ctl(preamp.subdev, "-c", "red_balance=200")
    poke(stub, PIP, 0x02, 0x55)

    Path("/sys/module/suspend/parameters/pm_test_delay").write_text("0")
    with module("test-board", "bus=99"), setting(Path("/sys/power/pm_test"), "devices", "none"):
        with kernel.smbus_trace() as sent:
            Path("/sys/power/state").write_text("freeze")

    assert [transfer for transfer in sent if transfer.split()[1] == "44"] == ["write 44 01 [c8]"]
    to_pip = [transfer[9:] for transfer in sent if transfer.startswith("write 12")]
    assert "02 [55]" in to_pip and to_pip[-3:] == ["03 [e3]", "03 [63]", "00 [90]"]
