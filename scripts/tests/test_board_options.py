# SPDX-License-Identifier: GPL-2.0-only
"""Board options, as far as the controller's registers and the screen."""

import pytest
from PIL import ImageOps

from qemu.guest import board, hardware, timeline
from qemu.panel_model import screen
from qemu.panel_model.datasheets import find

from harness import pattern
from harness.kernels import CORE, MAIN, OWN, label, need

pytestmark = pytest.mark.own_kernel


@pytest.mark.quick
@pytest.mark.parametrize("model, properties, undo, orientation", [
    ("tcg057qvlcp", "flip-horizontal;", ImageOps.mirror, "not reported"),
    ("thg062hvlah", "rotation = <180>; flip-horizontal;", ImageOps.flip,
     "Normal"),
], ids=["flip", "rotate-and-flip"])
@pytest.mark.parametrize("linux", [MAIN, *CORE], ids=label)
def test_scan_direction(boot, linux, model, properties, undo, orientation):
    panel = find(model)
    guest = boot(linux, board.wired(panel, properties))
    guest.run("load; show kyocera-testcard -t 0")
    pattern.check(undo(screen.look(guest, panel).picture))
    # An older kernel of the user's own may not pass any orientation on.
    shown = guest.run("cat /tmp/shown")
    assert f"orientation: {orientation}" in shown or (
        OWN and "orientation: not reported" in shown)


def test_own_timing_and_clock_edge(boot):
    panel = find("tcg057vglga")
    timing = panel.default._replace(clock_frequency=24_000_000)
    guest = boot(MAIN, board.wired(
        panel, timing.node("pixelclk-active = <1>;")) +
        "&panel_in { pclk-sample = <1>; };")
    edges = timeline.record(guest, "load; bars")
    assert hardware.timing(guest) == timing
    assert hardware.polarity(guest) == hardware.Polarity(
        hsync_low=True, vsync_low=True, de_low=False, sample_rising=True)
    wait = edges.at("backlight", 1) - edges.at("VDD", 1)
    assert 0 <= wait - 3 * timing.frame_ms <= 2


def test_pins_on_a_sleeping_expander(boot, kernel):
    need(kernel, GPIO_PCA953X="my", I2C_VERSATILE="y")
    panel = find("thg062hvlah")
    guest = boot(kernel, board.EXPANDER + board.wired(panel, chip="expander"),
                 qemu=board.expander_device())
    guest.run("modprobe gpio-pca953x; load")
    guest.run("ls /sys/bus/i2c/devices/*-0020/driver")
    assert timeline.record(guest, timeline.ON_AND_OFF).order() == (
        "video+ VDD+ R/L+ V/Q+ backlight+ backlight- video- R/L- V/Q- VDD-")
