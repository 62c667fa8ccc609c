# SPDX-License-Identifier: GPL-2.0-only
"""The README's steps on a 64-bit Raspberry Pi, with the real vc4 driver.

test_controllers.py checks this board's registers and power sequence.
"""

import re

import pytest

from qemu.host import REPO
from qemu.kernels.prebuilt import DEBIAN_ARM64
from qemu.panel_model.datasheets import find

from harness import controllers, pattern, registers
from harness.controllers import VC4_ARM64
from harness.findings import check, expect

README = (REPO / "README.md").read_text()
PANEL = find("tcg057vglga")


@pytest.fixture(scope="module")
def pi(tmp_path_factory):
    parameters, = re.findall(r"dtoverlay=vc4-kms-dpi-kyocera,(.*)", README)
    with controllers.boot(VC4_ARM64, DEBIAN_ARM64, PANEL,
                          tmp_path_factory.mktemp("pi"),
                          parameters=parameters.split(",")[:2]) as guest:
        assert guest.run("uname -m") == "aarch64\n"
        guest.run(controllers.load(VC4_ARM64))
        guest.run("echo $(awk '/vc4 crtc/ { print +$1 }' /proc/interrupts) "
                  ">/sys/module/fake_vblank/parameters/irq")
        yield guest


def picture_of(pi, command):
    pi.run(f"show {command}")
    picture = registers.vc4_scanout(pi)
    pi.run("blank")
    assert picture.size == PANEL.size
    return picture


def test_modetest_shows_its_colour_bars(pi):
    command, = re.findall(r"sudo (modetest .*)", README)
    bars = picture_of(pi, command)
    assert [bars.getpixel((45 + 91 * bar, 10)) for bar in range(7)] == [
        (192, 192, 192), (192, 192, 0), (0, 192, 192), (0, 192, 0),
        (192, 0, 192), (192, 0, 0), (0, 0, 192)]


def test_testcard_shows_the_test_pattern(pi):
    pattern.check(picture_of(pi, "kyocera-testcard -t 0"))


@pytest.mark.parametrize("khz, findings", [
    (25180, []),
    (27000, [r"NOTE: the real pixel clock is \+7.2 % off.*write: "
             "dtparam=clock-frequency=27000000$"])], ids=["exact", "rounded"])
def test_check_measures_the_pixel_clock(pi, khz, findings):
    """vc4's own handler gets its interrupt as often as that clock gives."""
    timing = registers.vc4(pi).timing
    pi.run(f"echo {timing.htotal * timing.vtotal * 10**6 // khz} "
           ">/sys/module/fake_vblank/parameters/frame_ns")
    expect(check(pi, timed=True), *findings)
    assert f"real clock:  {khz} kHz" in pi.report
