# SPDX-License-Identifier: GPL-2.0-only
"""The boards that have an overlay, and checks of any board's device tree."""

from collections import Counter

from boarddtb.tree import Tree
from qemu.guest import board
from qemu.host import run
from qemu.kernels.base import source

BOARDS = {"am335x-boneblack": ("ti/omap", "lcdc"),
          "imx6ull-14x14-evk": ("nxp/imx", "lcdif"),
          "stm32mp157c-lxa-mc1": ("st", "ltdc")}
# The header's pins for LCD_DATA0 to 15, the syncs, the clock and DE.
P8_LCD = (45, 46, 43, 44, 41, 42, 39, 40, 37, 38, 36, 34, 35, 33, 31, 32,
          27, 29, 28, 30)
HEADER_OFFSETS = {
    "P9_14": 0x48, "P9_15": 0x40, "P9_16": 0x4c, "P9_23": 0x44, "P9_27": 0x1a4,
    **{f"P8_{pin}": 0xa0 + 4 * index for index, pin in enumerate(P8_LCD)}}


def claims(tree):
    """Count the enabled users of each pin and each GPIO line."""
    for node in (node for node in tree.nodes if node.enabled):
        for group in (tree.phandles[p] for p in node.cells("pinctrl-0")):
            for pins in group.walk():
                yield from pins_of(group, pins)
        for name in node.raw:
            if name in ("gpio", "gpios") or name.endswith(("-gpio", "-gpios")):
                if "gpio-hog" not in node.raw:
                    yield from gpio_lines(tree, node.cells(name))


def pins_of(group, node):
    size = 1 + sum(group.parent.cells("#pinctrl-cells"))
    for pin in (*node.cells("pinctrl-single,pins")[::size],
                *node.cells("fsl,pins")[::6]):
        yield group.parent.path, pin
    cells = node.cells("rockchip,pins")
    yield from zip(cells[::4], cells[1::4])
    if "allwinner" in group.parent.text("compatible"):
        yield from node.strings("pins")
    for mux in node.cells("pinmux"):
        # An STM32 pin number is 16 * bank + line, as a GPIO's is.
        yield (("stm32", mux >> 8) if "stm32" in group.parent.text(
            "compatible") else (group.parent.path, mux & 0xffff))


def gpio_lines(tree, cells):
    while cells:
        chip, line = tree.phandles[cells[0]], cells[1]
        if "st,bank-name" in chip.raw:
            yield "stm32", chip.cells("gpio-ranges")[2] + line
        elif "allwinner" in chip.text("compatible"):
            yield f"P{chr(ord('A') + line)}{cells[2]}"
        else:
            yield chip.path, line
        cells = cells[1 + chip.cells("#gpio-cells")[0]:]


def claimed_twice(tree):
    return {pin for pin, count in Counter(claims(tree)).items() if count > 1}


def base_tree(name, directory):
    linux = source()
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
    """Return the pins of a pinctrl state, as {first cell: the other cells}."""
    cells = [cell for group in node.cells(state)
             for pins in tree.phandles[group].walk()
             for cell in pins.cells(name)]
    return {cells[at]: tuple(cells[at + 1:at + size])
            for at in range(0, len(cells), size)}
