# SPDX-License-Identifier: GPL-2.0-only
"""The overlays, applied to each board's tree from the kernel source."""

import re
from collections import Counter

import controllers
import pytest

from boarddtb.tree import Tree
from qemu.guest import board
from qemu.host import run
from qemu.kernels.base import source
from qemu.kernels.built import DEBUG_6_12
from qemu.panel_model.datasheets import PANELS

BOARDS = {"am335x-boneblack": ("ti/omap", "lcdc"),
          "imx6ull-14x14-evk": ("nxp/imx", "lcdif"),
          "stm32mp157c-lxa-mc1": ("st", "ltdc")}
# From the BeagleBone Black's reference manual: GPIO bank, line and pad offset.
P9_15, P9_16, P9_23 = (1, 16, 0x40), (1, 19, 0x4c), (1, 17, 0x44)
P9_27 = (3, 19, 0x1a4)
BONE_PINS = {"DISP": P9_15, "R/L": P9_15, "U/D": P9_23, "V/Q": P9_16}
PULLED_DOWN_GPIO = (0, 7)
# The header's pins for LCD_DATA0 to 15, the syncs, the clock and DE.
P8_LCD = (45, 46, 43, 44, 41, 42, 39, 40, 37, 38, 36, 34, 35, 33, 31, 32,
          27, 29, 28, 30)
HEADER_PADS = {
    "P9_14": 0x48, "P9_15": 0x40, "P9_16": 0x4c, "P9_23": 0x44, "P9_27": 0x1a4,
    **{f"P8_{pin}": 0xa0 + 4 * index for index, pin in enumerate(P8_LCD)}}
# What matters of the trees that BeagleBoard's images boot: no HDMI, and
# helpers that hold the headers' pads.
BEAGLEBOARD = """/dts-v1/;
#include "am33xx.dtsi"
#include "am335x-bone-common.dtsi"
&ocp { cape-universal { P9_15 { gpio = <&gpio1 16 0>; }; }; };
""" + "".join(
    f"&am33xx_pinmux {{ {pin}: {pin} {{ pinctrl-single,pins = <{pad} 0 7>; }};"
    f"}}; &ocp {{ {pin}_pinmux {{ pinctrl-0 = <&{pin}>; }}; }};"
    for pin, pad in HEADER_PADS.items())


def claims(tree):
    """Count the enabled users of each pad and each GPIO line."""
    for node in (node for node in tree.nodes if node.enabled):
        for group in (tree.phandles[p] for p in node.cells("pinctrl-0")):
            for pins in group.walk():
                for pad in (*pins.cells("pinctrl-single,pins")[::3],
                            *pins.cells("fsl,pins")[::6]):
                    yield group.parent.path, pad
                # An STM32 pad number is 16 * bank + line, as a GPIO's is.
                for mux in pins.cells("pinmux"):
                    yield "stm32", mux >> 8
        for name in node.raw:
            if name in ("gpio", "gpios") or name.endswith(("-gpio", "-gpios")):
                if "gpio-hog" not in node.raw:
                    yield from gpio_lines(tree, node.cells(name))


def gpio_lines(tree, cells):
    for phandle, line in zip(cells[::3], cells[1::3]):
        chip = tree.phandles[phandle]
        if "st,bank-name" in chip.raw:
            yield "stm32", chip.cells("gpio-ranges")[2] + line
        else:
            yield chip.path, line


def claimed_twice(tree):
    return {pin for pin, count in Counter(claims(tree)).items() if count > 1}


def base_tree(name, directory):
    linux = source("6.12")
    return board.compile_dts(
        linux, linux / f"arch/arm/boot/dts/{BOARDS[name][0]}/{name}.dts",
        directory / "base.dtb", "-@")


def check_panel(tree, name, panel):
    """Check the panel's links and pin claims, and return its node."""
    node, = (node for node in tree.nodes
             if node.enabled and node.name.startswith("panel"))
    assert node.text("compatible") == panel.compatible

    endpoint = tree.paths[f"{node.path}/port/endpoint"]
    remote = tree.follow(endpoint, "remote-endpoint")
    assert tree.follow(remote, "remote-endpoint") is endpoint
    controller = tree.label(BOARDS[name][1])
    assert remote.parent.parent is controller
    backlight = tree.follow(node, "backlight")
    for needed in (remote, backlight, tree.follow(backlight, "pwms"),
                   tree.follow(node, "power-supply")):
        assert needed.enabled, needed.path

    assert node.strings("pinctrl-names") == ["default", "sleep"]
    assert not controller.cells("pinctrl-0") + controller.cells("pinctrl-1")
    assert claimed_twice(tree) == set()
    return node


def applied(base, blob, *overlays):
    run("fdtoverlay", "-i", base, "-o", blob, *overlays)
    return Tree(blob)


def entries(tree, node, state, name, size):
    """Return the pads of a pin state, as {first cell: the other cells}."""
    cells = [cell for group in node.cells(state)
             for pins in tree.phandles[group].walk()
             for cell in pins.cells(name)]
    return {cells[at]: tuple(cells[at + 1:at + size])
            for at in range(0, len(cells), size)}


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
def test_beaglebone_pads(overlays, tmp_path, variant):
    def pads(node, state="pinctrl-0"):
        return entries(tree, node, state, "pinctrl-single,pins", 3)

    def check_gpio(node, name, pin, states):
        bank, line, pad = pin
        assert tree.follow(node, name) is tree.label(f"gpio{bank}")
        assert node.cells(name)[1:] == [line, 0]
        for state in states:
            assert pads(node, state)[pad] == PULLED_DOWN_GPIO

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
        bus = pads(tree.label("tda19988"))
        del bus[0x1b0]
        assert pads(node).items() >= bus.items()
        assert pads(node, "pinctrl-1") == dict.fromkeys(pads(node),
                                                        PULLED_DOWN_GPIO)

        # P9_14 is EHRPWM1A in mode 6.
        light = tree.follow(node, "backlight")
        assert tree.follow(light, "pwms") is tree.label("ehrpwm1")
        assert light.cells("pwms")[1] == 0
        assert pads(tree.label("ehrpwm1")) == {0x48: (0, 6)}

        rail = tree.follow(node, "power-supply")
        assert ("regulator-always-on" in rail.raw) == (not variant)
        assert ("enable-active-high" in rail.raw) == bool(variant)
        if variant:
            check_gpio(rail, "gpio", P9_27, ["pinctrl-0"])


def test_beagleboards_own_trees(overlays, tmp_path):
    base = controllers.base_tree(DEBUG_6_12, BEAGLEBOARD, tmp_path)
    assert "tda19988" not in Tree(base).paths["/__symbols__"].raw
    for panel in PANELS:
        tree = applied(base, tmp_path / "board.dtb",
                       overlays / f"am335x-boneblack-{panel.name}-vdd.dtbo",
                       overlays / "am335x-boneblack-straight.dtbo")
        check_panel(tree, "am335x-boneblack", panel)
        assert tree.label("lcdc").text("blue-and-red-wiring") == "straight"


def test_imx6ull_pads(overlays, tmp_path):
    name = "imx6ull-14x14-evk"
    base = base_tree(name, tmp_path)
    stock = Tree(base)
    bus = entries(stock, stock.label("lcdif"), "pinctrl-0", "fsl,pins", 6)
    tree = applied(base, tmp_path / "board.dtb",
                   overlays / f"{name}-tcg057vglga.dtbo")
    joined, parked = (entries(tree, tree.paths["/panel"], state, "fsl,pins", 6)
                      for state in ("pinctrl-0", "pinctrl-1"))
    assert joined == bus

    header = source("6.12") / "arch/arm/boot/dts/nxp/imx/imx6ul-pinfunc.h"
    as_gpios = [[int(cell, 0) for cell in cells.split()] for cells in
                re.findall(r"PAD_LCD_(?!RESET)\w+__GPIO\w+\s+(.*)",
                           header.read_text())]
    # PKE and PUE, with PUS at zero: 100k down.
    assert parked == {mux: (*rest, 0x3000) for mux, *rest in as_gpios}
    assert len(parked) == 28


def test_mc1_pads(overlays, tmp_path):
    name = "stm32mp157c-lxa-mc1"
    base = base_tree(name, tmp_path)
    tree = applied(base, tmp_path / "board.dtb",
                   overlays / f"{name}-tcg043wqlbaann.dtbo")
    node, stock = tree.paths["/panel-kyocera"], Tree(base)
    for state in ("pinctrl-0", "pinctrl-1"):
        assert node.cells(state) == stock.label("ltdc").cells(state)
    assert node.cells("enable-gpios") == stock.label("panel").cells(
        "enable-gpios")
