# SPDX-License-Identifier: GPL-2.0-only
"""The commands with which device-tree.md validates a user's device tree."""

import re

import pytest

from qemu.guest import board
from qemu.host import REPO, run
from qemu.kernels.base import source

PAGE = (REPO / "Documentation/device-tree.md").read_text()
EXAMPLE = (REPO / "dts/imx6ull-example.dts").read_text()


@pytest.fixture
def validate(tmp_path):
    """Run the commands as printed, with only their two paths filled in."""
    def findings(text):
        linux, dts = source(), tmp_path / "board.dts"
        dts.write_text(text)
        blob = board.compile_dts(linux, dts, dts.with_suffix(".dtb"))
        return run("bash", "-euc", commands.replace(
            "/path/to/linux", str(linux)).replace(
            "/path/to/board.dtb", str(blob)), cwd=tmp_path)

    commands, = re.findall(r"^```sh\n(.*?)^```", PAGE, re.M | re.S)
    (tmp_path / "Documentation").symlink_to(REPO / "Documentation")
    return findings


def test_valid_device_tree_prints_nothing(validate):
    assert validate(EXAMPLE) == ""


def test_each_mistake_is_named(validate):
    """They are caught by our binding, and by two of the kernel's files."""
    findings = validate(EXAMPLE + """&panel {
        data-mapping = "bgr666";
        rotation = <45>;
        panel-timing { hsync-active = <2>; };
    };""")
    for name in ("data-mapping", "rotation", "hsync-active"):
        assert re.search(rf"panel.*: .*{name}", findings), findings
    assert "Traceback" not in findings
