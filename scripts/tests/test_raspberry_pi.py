# SPDX-License-Identifier: GPL-2.0-only
"""Each parameter of the Raspberry Pi overlay, applied to a Pi's tree."""

import pytest

from boarddtb.tree import Tree
from qemu.host import REPO
from qemu.kernels.built import DEBUG_MAIN
from qemu.panel_model.datasheets import PANELS

from harness import controllers, dtmerge

OVERLAY = "vc4-kms-dpi-kyocera.dtbo"
PANEL = "/panel-kyocera"
# DPI's GPIOs, from the Raspberry Pi documentation's modes 2, 5, 6 and 7.
GPIOS = {"565": [*range(20)], "666": [*range(22)], "888": [*range(28)],
         "666-padhi": [*range(10), *range(12, 18), *range(20, 26)]}
OUTPUT, ALT5, ALT2 = 1, 2, 6


@pytest.fixture(scope="module")
def merged(overlays, tmp_path_factory):
    directory = tmp_path_factory.mktemp("pi")
    base = controllers.base_tree(
        DEBUG_MAIN, controllers.include("raspberrypi"), directory)
    return lambda *parameters: Tree(dtmerge.merge(
        base, overlays / OVERLAY, directory / "merged.dtb", *parameters))


def properties(tree):
    """The panel's subtree, as {path and name: value}."""
    return {f"{node.path[len(PANEL):]}/{name}": value
            for node in tree.paths[PANEL].walk()
            for name, value in node.raw.items() if name != "phandle"}


def changes(merged, parameter):
    before = properties(merged("tcg057vglga"))
    tree = merged("tcg057vglga", parameter)
    return tree, dict(properties(tree).items() - before.items())


def is_gpio(tree, cells, line):
    return cells == [tree.label("gpio").cells("phandle")[0], line, 0]


def test_models(merged):
    assert not merged().label("dpi").enabled
    for panel in PANELS:
        tree = merged(panel.name)
        assert tree.paths[PANEL].text("compatible") == panel.compatible
        remote = tree.follow(tree.paths[f"{PANEL}/port/endpoint"],
                             "remote-endpoint")
        assert remote.parent.parent is tree.label("dpi") and remote.enabled
        assert tree.follow(tree.paths[PANEL], "power-supply") is tree.label(
            "vdd_3v3_reg")


@pytest.mark.parametrize("parameters", [
    [], ["rgb565"], ["rgb666"], ["rgb666-padhi"], ["rgb888"], ["bgr666"],
    ["bgr666-padhi"], ["bgr888"], ["bgr888", "rgb666"]], ids="+".join)
def test_wiring_gives_the_panel_its_pins(merged, parameters):
    tree = merged("tcg043wqlbaann", *parameters)
    panel, wiring = tree.paths[PANEL], ["rgb666", *parameters][-1]
    assert panel.text("data-mapping") == f"rgb{wiring[3:]}"
    assert ("swap-red-blue" in panel.raw) == wiring.startswith("bgr")
    assert panel.strings("pinctrl-names") == ["default", "sleep"]
    assert "pinctrl-0" not in tree.label("dpi").raw
    for state, function in (("pinctrl-0", ALT2), ("pinctrl-1", OUTPUT)):
        group = tree.follow(panel, state)
        assert group.parent is tree.label("gpio")
        assert group.cells("brcm,pins") == GPIOS[wiring[3:]]
        assert group.cells("brcm,function") == [function]
    assert "output-low" in group.raw


@pytest.mark.parametrize("parameter, where", [
    ("rotate", "/rotation"), ("pclk-sample", "/port/endpoint/pclk-sample"),
    *((short, f"/panel-timing/{name}") for short, name in (
        ("clock-frequency", "clock-frequency"), ("hactive", "hactive"),
        ("hfp", "hfront-porch"), ("hsync", "hsync-len"),
        ("hbp", "hback-porch"), ("vactive", "vactive"),
        ("vfp", "vfront-porch"), ("vsync", "vsync-len"),
        ("vbp", "vback-porch")))])
def test_number_sets_its_property_alone(merged, parameter, where):
    assert changes(merged, f"{parameter}=90")[1] == {where: b"\0\0\0Z"}


@pytest.mark.parametrize("flip", ["flip-horizontal", "flip-vertical"])
def test_flip(merged, flip):
    assert changes(merged, flip)[1] == {f"/{flip}": b""}


@pytest.mark.parametrize("pin", ["enable", "rl", "ud", "vq"])
def test_control_pin(merged, pin):
    tree, changed = changes(merged, f"{pin}-gpio=26")
    assert list(changed) == [f"/{pin}-gpios"]
    assert is_gpio(tree, tree.paths[PANEL].cells(f"{pin}-gpios"), 26)


def test_vdd_switch(merged):
    tree, changed = changes(merged, "vdd-gpio=27")
    assert list(changed) == ["/power-supply"]
    switch = tree.follow(tree.paths[PANEL], "power-supply")
    assert is_gpio(tree, switch.cells("gpio"), 27)
    assert "enable-active-high" in switch.raw
    assert "regulator-always-on" not in switch.raw


def test_gpio_backlight(merged):
    tree, changed = changes(merged, "backlight-gpio=25")
    assert list(changed) == ["/backlight"]
    backlight = tree.follow(tree.paths[PANEL], "backlight")
    assert backlight.text("compatible") == "gpio-backlight"
    assert is_gpio(tree, backlight.cells("gpios"), 25)


@pytest.mark.parametrize("parameters, channel, pin, function, level", [
    ("", 0, 18, ALT5, 16),
    ("backlight-pwm-chan=1 backlight-pwm-gpio=13 backlight-pwm-func=4 "
     "backlight-def-brightness=9", 1, 13, 4, 9)], ids=["default", "moved"])
def test_pwm_backlight(merged, parameters, channel, pin, function, level):
    tree = merged("tcg057vglga", "backlight-pwm", *parameters.split())
    backlight = tree.follow(tree.paths[PANEL], "backlight")
    pwm = tree.follow(backlight, "pwms")
    assert pwm is tree.label("pwm") and pwm.enabled
    assert backlight.cells("pwms")[1] == channel
    assert backlight.cells("default-brightness-level") == [level]
    group = tree.follow(pwm, "pinctrl-0")
    assert group.cells("brcm,pins") == [pin]
    assert group.cells("brcm,function") == [function]
    assert "enable_headphones=0" in tree.paths["/chosen"].text("bootargs")


@pytest.mark.quick
def test_manual_lists_every_parameter(overlays):
    manual = (REPO / "Documentation/boards.md").read_text()
    parameters = Tree(overlays / OVERLAY).paths["/__overrides__"].raw
    assert [name for name in parameters if f"`{name}" not in manual] == []
