# SPDX-License-Identifier: GPL-2.0-only
"""Each panel behind PL111, with a PWM backlight. One boot serves a panel."""

import re

import pytest

from qemu.guest import board, emulator, hardware, timeline
from qemu.panel_model import screen
from qemu.panel_model.datasheets import PANELS, find
from qemu.platforms import MAIN_SERIES, OLD_SERIES

from harness import pattern, timing_rules
from harness.kernels import QUICK

pytestmark = pytest.mark.own_kernel

BACKLIGHT = "/sys/class/backlight/backlight"
PWM = {
    MAIN_SERIES: board.PWM_GPIO,
    OLD_SERIES: '/ { pwm: pwm { compatible = "clk-pwm"; #pwm-cells = <2>; '
                "clocks = <&v2m_refclk32khz>; }; };",
}


@pytest.fixture(scope="module", ids=lambda panel: panel.name, params=(
    [find("tcg043wqlbaann"), find("thg062hvlah")] if QUICK else PANELS))
def panel(request):
    return request.param


@pytest.fixture(scope="module")
def loaded(build, panel, tmp_path_factory):
    source = board.wired(panel)
    if build.name in PWM:
        source += PWM[build.name] + board.PWM_BACKLIGHT
    with emulator.boot(build, source, tmp_path_factory.mktemp("panel")) as g:
        g.run("load")
        yield g


@pytest.fixture
def dark(loaded):
    """The guest with its panel off, before the test and after it."""
    yield loaded
    loaded.run("jobs %+ >/dev/null 2>&1 && blank; sleep 0.5")


def test_binds_by_modalias_in_silence(dark):
    assert dark.run("readlink /sys/devices/platform/panel/driver").endswith(
        "/panel-kyocera-dpi\n")
    assert dark.messages() == []


def test_modetest_lists_one_preferred_mode(dark, panel):
    listing = dark.run("modetest -M pl111 -c")
    t = panel.default
    modes = re.findall(r"#\d+ (\S+) \S+ ([\d ]+) flags: (.*)", listing)
    assert len(modes) == 1
    name, numbers, flags = modes[0]
    assert name == f"{t.hactive}x{t.vactive}"
    assert list(map(int, numbers.split())) == [
        t.hactive, sum(t[1:3]), sum(t[1:4]), t.htotal,
        t.vactive, sum(t[5:7]), sum(t[5:8]), t.vtotal,
        t.clock_frequency // 1000]
    assert flags == "nhsync, nvsync; type: preferred, driver"
    assert re.search(r"\sconnected\s.*\s{}x{}\s".format(*panel.size_mm),
                     listing)


@pytest.mark.quick
def test_registers_pins_and_colour_bars(dark, panel):
    dark.run("bars")
    programmed = hardware.timing(dark)
    assert not timing_rules.broken(panel, programmed)
    assert programmed == panel.default
    assert hardware.polarity(dark) == hardware.Polarity(
        hsync_low=True, vsync_low=True, de_low=False,
        sample_rising=panel.samples_rising)
    assert hardware.levels(dark).items() >= panel.pins.items()

    picture = screen.look(dark, panel).picture
    assert picture.size == panel.size
    # SMPTE: grey, yellow, cyan, green, magenta, red, blue, each at 75 %.
    for index, bar in enumerate("111 110 011 010 101 100 001".split()):
        x = (2 * index + 1) * picture.width // 14
        assert picture.getpixel((x, picture.height // 3)) == tuple(
            192 * int(bit) for bit in bar)


def duty(running, kernel):
    """Return the percentage of time for which the PWM is high."""
    if kernel.series == OLD_SERIES:
        state = running.run("grep backlight /sys/kernel/debug/pwm")
        period, high = re.search(r"period: (\d+) ns duty: (\d+)",
                                 state).groups()
        return 100 * int(high) / int(period) * ("enabled" in state)
    edges = timeline.record(running, "sleep 0.1")
    rises, falls = edges.times("PWM", 1), edges.times("PWM", 0)
    if not rises:
        return 100 * hardware.levels(running)["PWM"]
    fall = min(time for time in falls if time > rises[2])
    return 100 * (fall - rises[2]) / (rises[3] - rises[2])


@pytest.mark.project_kernels_only
def test_duty_follows_brightness_and_is_zero_when_blank(dark, build):
    dark.run("bars")
    for percent in (20, 75, 100):
        dark.run(f"echo {percent} >{BACKLIGHT}/brightness; sleep 0.1")
        assert duty(dark, build) == pytest.approx(percent, abs=1)
    dark.run(f"blank; echo 50 >{BACKLIGHT}/brightness; sleep 0.1")
    assert duty(dark, build) == 0
    assert not hardware.levels(dark)["backlight"]
    dark.run(f"echo 100 >{BACKLIGHT}/brightness")


@pytest.mark.quick
def test_power_sequence(dark, panel, build):
    edges = timeline.record(dark, timeline.ON_AND_OFF)
    frame = panel.default.frame_ms
    on = edges.at("backlight", 1) - edges.at("VDD", 1)
    high = [pin for pin, level in panel.pins.items() if level]
    rise, fall = ([f"{pin}{sign}" for pin in high] for sign in "+-")
    if build.core_only:
        # It has no timer, so VDD falls in unprepare, before video stops.
        off = [*fall, "VDD-", "video-"]
    elif panel.has_disp:
        off = ["DISP-", "video-", "VDD-"]
    else:
        off = ["video-", *fall, "VDD-"]
    assert edges.order().split() == [
        "video+", "VDD+", *rise, "backlight+", "backlight-", *off]

    if panel.has_disp:
        assert edges.at("DISP", 1) - edges.at("VDD", 1) >= 2 * frame
        assert edges.at("backlight", 1) - edges.at("DISP", 1) >= 11 * frame
        assert 0 <= on - 13 * frame <= 2
        assert edges.at("VDD", 0) - edges.at("DISP", 0) >= 8 * frame
        # PL111 itself takes 20 to 40 ms more to stop.
        assert 20 <= (edges.at("video", 0) - edges.at("DISP", 0) -
                      8 * frame) <= 42
    else:
        assert 0 <= on - 3 * frame <= 2
    # 250 ms from unprepare, less PL111's stop, plus a quarter of timer slack.
    assert build.core_only or (
        208 <= edges.at("VDD", 0) - edges.at("video", 0) <= 295)


@pytest.mark.quick
def test_test_pattern(dark, panel):
    dark.run("show kyocera-testcard -t 0")
    wired, low = (screen.look(dark, panel, low) for low in (False, True))
    report = dark.run("blank && cat /tmp/shown")
    assert wired.faults == low.faults == []
    assert wired.picture == low.picture
    assert screen.is_test_pattern(dark, wired.picture)
    pattern.check(wired.picture)
    t = panel.default
    for text in (f"{t.hactive}x{t.vactive}, {t.clock_frequency // 1000} kHz",
                 f"front {t.hfront_porch}, sync {t.hsync_len} (low), "
                 f"back {t.hback_porch}, total {t.htotal}",
                 f"front {t.vfront_porch}, sync {t.vsync_len} (low), "
                 f"back {t.vback_porch}, total {t.vtotal}",
                 "{}x{} mm".format(*panel.size_mm), "orientation: "):
        assert text in report
    assert not hardware.video_is_on(dark)
