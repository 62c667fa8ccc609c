# SPDX-License-Identifier: GPL-2.0-only
"""make demo and make benchmark."""

import pytest
from PIL import Image, ImageOps

from qemu import benchmark, demo
from qemu.host import REPO, SetupError, run
from qemu.kernels.built import DEBUG_MAIN
from qemu.kernels.prebuilt import DEBIAN_MAIN
from qemu.panel_model import datasheets, pictures

from harness import pattern


def test_demo_shows_what_the_panel_would(checkout):
    output = run("make", "-C", checkout, "demo", "PANEL=Tcg057qvlcp-G00",
                 "DT=flip-vertical;", "ENAB=low")
    assert "320x240, 6300 kHz, 60.11 Hz" in output
    assert "VDD 0.0, LCD pins 0.0, backlight 50." in output
    assert "-armmp under QEMU" in output
    assert "test pattern, pixel for pixel, flipped top to bottom\n" in output

    sheet = Image.open(checkout / "build/demo/tcg057qvlcp.png")
    margin = pictures.MARGIN
    bars, shown = (ImageOps.flip(sheet.crop(
        (x, 2 * margin, x + 320, 2 * margin + 240)))
        for x in (margin, 2 * margin + 320))
    assert bars.getpixel((60, 10)) == (192, 192, 0)
    pattern.check(shown)
    assert Image.open(checkout / "build/demo/tcg057qvlcp-power.png").getbbox()


def test_demo_on_the_users_own_kernel_and_the_wrong_edge(checkout, tmp_path):
    def make_demo(directory):
        return run("make", "-C", checkout, "demo", f"LINUX={directory}",
                   "DT=panel-timing { pixelclk-active = <1>; };")

    output = make_demo(DEBUG_MAIN.tree)
    assert "480x272, 9000 kHz" in output
    assert "screen:      WRONG: data changes on the rising clock" in output
    with pytest.raises(SetupError, match="Give a kernel build directory"):
        make_demo("6.2")
    with pytest.raises(SetupError, match="it has no .config"):
        make_demo(tmp_path)
    config = (DEBUG_MAIN.tree / ".config").read_text()
    (tmp_path / ".config").write_text(config)
    with pytest.raises(SetupError, match="There is no .*zImage"):
        make_demo(tmp_path)
    (tmp_path / ".config").write_text(config.replace("CONFIG_DRM_PL111=y", ""))
    with pytest.raises(SetupError, match=":\n  CONFIG_DRM_PL111=y\nmake"):
        make_demo(tmp_path)


def test_unknown_panel_lists_the_five():
    with pytest.raises(SetupError) as error:
        run("make", "-C", REPO, "demo", "PANEL=tcg057")
    for panel in datasheets.PANELS:
        assert panel.part in str(error.value)
        assert datasheets.find(panel.name.upper()) is panel


def test_enab_low_needs_a_panel_that_has_enab():
    assert demo.choose("", "low") == (datasheets.find("tcg057vglga"), True)
    with pytest.raises(SetupError, match="has no ENAB to tie low"):
        demo.choose("tcg043wqlbaann", "low")
    with pytest.raises(SetupError, match="'wired' or 'low', not 'high'"):
        demo.choose("", "high")


def test_benchmark_tells_the_drivers_apart(tmp_path):
    ours, simple = (benchmark.measure(DEBIAN_MAIN, ours, tmp_path,
                                      benchmark.BAD_TIMINGS[:1], modesets=1)
                    for ours in (True, False))
    assert simple.vdd_to_backlight_ms < 218.4 <= ours.vdd_to_backlight_ms
    assert 0 < ours.video_off_to_vdd_off_ms < 1000
    assert simple.disp_low_to_video_off_ms < 0 < ours.disp_low_to_video_off_ms
    assert ours.unpowered_video_ms == 0 < simple.unpowered_video_ms
    assert (ours.bad_timings_caught, simple.bad_timings_caught) == (1, 0)
    assert 0 < ours.module_bytes < simple.module_bytes
