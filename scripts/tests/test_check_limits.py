# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-testcard --check on input that is far too large, or not text."""

import re

import pytest

from qemu.host import REPO, run

from harness.findings import BOARD, run_on_tree

pytestmark = pytest.mark.quick

MEMORY_CAP = "ulimit -v 200000;"
DEVICE = "bus/platform/devices/panel"


@pytest.fixture(scope="module")
def plain_program(tmp_path_factory):
    """Without the sanitizers, which cannot run under a memory cap"""
    path = tmp_path_factory.mktemp("plain") / "kyocera-testcard"
    run("make", "-C", REPO / "scripts/testcard", f"OUTPUT={path}",
        "CFLAGS=-O0")
    return path


@pytest.fixture
def report_on(plain_program, tmp_path):
    """The panel has a device, whose probe has failed."""
    (tmp_path / "dev").mkdir()
    (tmp_path / "board.sys" / DEVICE).mkdir(parents=True)
    (tmp_path / "board.sys" / DEVICE / "of_node").symlink_to(
        "/sys/firmware/devicetree/base/panel")
    (tmp_path / "board.sys/bus/platform/drivers/panel-kyocera-dpi").mkdir(
        parents=True)

    def report(source=""):
        run("dtc", "-q", "-f", "-o", tmp_path / "board.dtb", "-",
            stdin=BOARD + source)
        done = run_on_tree(plain_program, tmp_path / "board.dtb", MEMORY_CAP)
        assert done.returncode == 1
        return done.stdout
    return report


def error(text):
    return f"3,1,1,-;panel-kyocera-dpi panel: {text}\n"


def test_many_errors_are_one_fault_with_the_last_few(report_on, tmp_path):
    (tmp_path / "dev/kmsg").write_text("".join(
        error(f"{number} failed with error -5") for number in range(100_000)))
    report = report_on()
    assert report.count("FAULT") == 1
    assert re.findall(r"(\d+) failed with", report) == [
        str(number) for number in range(99_995, 100_000)]


def test_endless_log(report_on, tmp_path):
    with (tmp_path / "dev/kmsg").open("w") as log:
        log.truncate(2**33)
    assert "/dev/kmsg is larger than 16 MiB" in report_on()


@pytest.mark.parametrize("source, message", [
    ("&panel { pinctrl-0 = <%s>; };" % ("&lcd_on " * 1025),
     "/panel/pinctrl-0 has more than 1024 cells"),
    ("/ { %s };" % "".join(f'p{n} {{ compatible = "kyo,tcg057vglga-g00"; }};'
                           for n in range(16)), "more than 16 panels"),
], ids=["cells", "panels"])
def test_device_tree_beyond_the_limits(report_on, source, message):
    assert message in report_on(source)


def test_control_characters_are_escaped(report_on, tmp_path):
    (tmp_path / "dev/kmsg").write_text(error("\033[1m failed with error -5"))
    node = tmp_path / "board.sys/firmware/devicetree/base/panel"
    (node / "child\033[2m").mkdir(parents=True)
    report = report_on(r'/ { model = "\x1b[3m\x9b\r\nFAULT: forged"; };')
    assert re.fullmatch("[ -~\n]*", report)
    assert re.findall(r"\\x1b\[(\d)m", report) == ["3", "2", "1"]
    assert "\nFAULT: forged" not in report
