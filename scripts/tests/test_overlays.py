# SPDX-License-Identifier: GPL-2.0-only
"""The overlays, applied to each board's tree from the kernel source."""

import re

import pytest

from boarddtb.tree import Tree
from qemu.guest import board
from qemu.host import run
from qemu.kernels.base import source
from qemu.kernels.built import DEBUG_MAIN
from qemu.panel_model.datasheets import PANELS

from harness import controllers
from harness.boards import (BOARDS, HEADER_OFFSETS, applied, base_tree,
                            check_panel, claimed_twice, entries)

# From the BeagleBone Black's reference manual: GPIO bank, line and pin offset.
P9_15, P9_16, P9_23 = (1, 16, 0x40), (1, 19, 0x4c), (1, 17, 0x44)
P9_27 = (3, 19, 0x1a4)
BONE_PINS = {"DISP": P9_15, "R/L": P9_15, "U/D": P9_23, "V/Q": P9_16}
PULLED_DOWN_GPIO = (0, 7)
# What matters of the trees that BeagleBoard's images boot: no HDMI, and
# helpers that hold the headers' pins.
BEAGLEBOARD = """/dts-v1/;
#include "am33xx.dtsi"
#include "am335x-bone-common.dtsi"
&ocp { cape-universal { P9_15 { gpio = <&gpio1 16 0>; }; }; };
""" + "".join(
    f"&am33xx_pinmux {{ {pin}: {pin} {{ "
    f"pinctrl-single,pins = <{offset} 0 7>; }};"
    f"}}; &ocp {{ {pin}_pinmux {{ pinctrl-0 = <&{pin}>; }}; }};"
    for pin, offset in HEADER_OFFSETS.items())


@pytest.mark.parametrize("name", BOARDS)
def test_overlay_applies_for_every_panel(overlays, schema, tmp_path, name):
    base = base_tree(name, tmp_path)
    blobs = [tmp_path / f"{panel.name}.dtb" for panel in PANELS]
    for panel, blob in zip(PANELS, blobs):
        check_panel(applied(base, blob,
                            overlays / f"{name}-{panel.name}.dtbo"),
                    name, panel)
    assert schema.findings(*blobs) == ""


def test_a_pin_claimed_twice_is_noticed(overlays, tmp_path):
    blob = tmp_path / "hdmi-too.dtb"
    tree = applied(base_tree("am335x-boneblack", tmp_path), blob,
                   overlays / "am335x-boneblack-tcg057vglga.dtbo")
    run("fdtput", "-ts", blob, tree.label("tda19988").path, "status", "okay")
    assert len(claimed_twice(Tree(blob))) == 20


@pytest.mark.parametrize("variant", ["", "-vdd"])
def test_beaglebone_pins(overlays, tmp_path, variant):
    def muxed(node, state="pinctrl-0"):
        return entries(tree, node, state, "pinctrl-single,pins", 3)

    def check_gpio(node, name, pin, states):
        bank, line, offset = pin
        assert tree.follow(node, name) is tree.label(f"gpio{bank}")
        assert node.cells(name)[1:] == [line, 0]
        for state in states:
            assert muxed(node, state)[offset] == PULLED_DOWN_GPIO

    base = base_tree("am335x-boneblack", tmp_path)
    for panel in PANELS:
        tree = applied(base, tmp_path / "board.dtb", overlays /
                       f"am335x-boneblack-{panel.name}{variant}.dtbo")
        node = check_panel(tree, "am335x-boneblack", panel)
        assert {name for name in node.raw if name.endswith("gpios")} == {
            board.PROPERTIES[pin] for pin in panel.pins}
        for pin in panel.pins:
            check_gpio(node, board.PROPERTIES[pin], BONE_PINS[pin],
                       ("pinctrl-0", "pinctrl-1"))

        # HDMI had the LCD bus, and one clock output.
        bus = muxed(tree.label("tda19988"))
        del bus[0x1b0]
        assert muxed(node).items() >= bus.items()
        assert muxed(node, "pinctrl-1") == dict.fromkeys(muxed(node),
                                                         PULLED_DOWN_GPIO)

        # P9_14 is EHRPWM1A in mode 6.
        backlight = tree.follow(node, "backlight")
        assert tree.follow(backlight, "pwms") is tree.label("ehrpwm1")
        assert backlight.cells("pwms")[1] == 0
        assert muxed(tree.label("ehrpwm1")) == {0x48: (0, 6)}

        supply = tree.follow(node, "power-supply")
        assert ("regulator-always-on" in supply.raw) == (not variant)
        assert ("enable-active-high" in supply.raw) == bool(variant)
        if variant:
            check_gpio(supply, "gpio", P9_27, ["pinctrl-0"])


def test_beagleboards_own_trees(overlays, tmp_path):
    base = controllers.base_tree(DEBUG_MAIN, BEAGLEBOARD, tmp_path)
    assert "tda19988" not in Tree(base).paths["/__symbols__"].raw
    for panel in PANELS:
        tree = applied(base, tmp_path / "board.dtb",
                       overlays / f"am335x-boneblack-{panel.name}-vdd.dtbo",
                       overlays / "am335x-boneblack-straight.dtbo")
        check_panel(tree, "am335x-boneblack", panel)
        assert tree.label("lcdc").text("blue-and-red-wiring") == "straight"


def test_imx6ull_pins(overlays, tmp_path):
    name = "imx6ull-14x14-evk"
    base = base_tree(name, tmp_path)
    stock = Tree(base)
    bus = entries(stock, stock.label("lcdif"), "pinctrl-0", "fsl,pins", 6)
    tree = applied(base, tmp_path / "board.dtb",
                   overlays / f"{name}-tcg057vglga.dtbo")
    active, asleep = (entries(tree, tree.paths["/panel"], state, "fsl,pins", 6)
                      for state in ("pinctrl-0", "pinctrl-1"))
    assert active == bus

    header = source() / "arch/arm/boot/dts/nxp/imx/imx6ul-pinfunc.h"
    as_gpios = [[int(cell, 0) for cell in cells.split()] for cells in
                re.findall(r"PAD_LCD_(?!RESET)\w+__GPIO\w+\s+(.*)",
                           header.read_text())]
    # PKE and PUE, with PUS at zero: 100k down.
    assert asleep == {mux: (*rest, 0x3000) for mux, *rest in as_gpios}
    assert len(asleep) == 28


def test_mc1_pins(overlays, tmp_path):
    name = "stm32mp157c-lxa-mc1"
    base = base_tree(name, tmp_path)
    tree = applied(base, tmp_path / "board.dtb",
                   overlays / f"{name}-tcg043wqlbaann.dtbo")
    node, stock = tree.paths["/panel-kyocera"], Tree(base)
    for state in ("pinctrl-0", "pinctrl-1"):
        assert node.cells(state) == stock.label("ltdc").cells(state)
    assert node.cells("enable-gpios") == stock.label("panel").cells(
        "enable-gpios")
