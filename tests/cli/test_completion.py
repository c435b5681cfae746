# SPDX-License-Identifier: MIT
import subprocess
from pathlib import Path

import pytest

from support.programs import DEADLINE_S

SCRIPT = Path(__file__).resolve().parents[2] / "tools" / "completion" / "pipctl.bash"
PRESS_TAB = """
set -u; . "$0"; COMP_LINE=$1 COMP_POINT=${#1} COMP_WORDBREAKS=$' \\t\\n"\\'><=;|&(:'
read -r _ _ function _ < <(complete -p "${1%% *}"); "$function"; printf '%s\\n' "${COMPREPLY[@]}"
"""


@pytest.mark.parametrize(
    "line, offered",
    [
        ("pipctl -b 1 d", "decode|detect|diff|dump"),
        ("pipctl decode --cha", "--changes"),
        ("pipctl get --js", "--json"),
        ("pipctl --chip m613", "m61311|m61316"),
        ("pipctl export --format=a", "arduino"),
        ("pipctl get sub_sync_", "sub_sync_lost|sub_sync_source"),
        ("pipctl set sub_sync_", "sub_sync_source="),
        ("pipctl --chip m61311 set dac", "dac1=|dac2=|dac3=|dac4="),
        ("pipctl set dac", ""),
        ("pipctl set pip_size=", "1/16|1/9"),
        ("pipctl set hue=1 sub_sync_source=e", "external_pin"),
        ("pipctl set hue=1,pip_fre", "1,pip_freeze="),
        ("pipctl set corner=top", "top-left|top-right"),
        ("pipctl load my\\ s", "my set.profile"),
        ("pipsim --pow", "--power-on"),
        ("pipsim --set pip_freeze=o", "off|on"),
        ("pipsim --chip=m65617 --set luma_b", "luma_bandwidth="),
        ("pipsim --preamp m61311 --set preamp.con", "preamp.contrast="),
        ("pipsim --sub pattern:bar", "bars"),
        ("pipsim --script m", "my set.profile"),
    ],
)
def test_tab(tmp_path, line, offered):
    (tmp_path / "my set.profile").touch()
    command = ["bash", "-c", PRESS_TAB, SCRIPT, line]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, timeout=DEADLINE_S, check=True
    )
    assert ("|".join(sorted(done.stdout.splitlines())), done.stderr) == (offered, "")
