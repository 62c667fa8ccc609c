# SPDX-License-Identifier: GPL-2.0-only
"""The power rules on boards whose pin controllers or neighbours test them."""

import pytest

from qemu.panel_model.datasheets import find

from harness import controllers
from harness.controllers import BY_NAME, STEPS, bank_d
from harness.findings import check
from harness.kernels import DEBIAN

pytestmark = pytest.mark.newest_kernel

VGA = find("tcg057vglga")


def test_allwinner_resumes_and_a_slow_device_does_not_stretch_t3(tmp_path):
    """PD0 stays with the controller, as the manual says."""
    sun4i = BY_NAME["sun4i"]
    with controllers.boot(
            sun4i, DEBIAN, VGA, tmp_path, more=bank_d(1) + """
            &pio { pd0: pd0-pin { pins = "PD0"; function = "gpio_in";
                                  bias-pull-down; }; };
            &tcon0 { pinctrl-names = "default"; pinctrl-0 = <&pd0>; };"""
            ) as guest:
        guest.run(controllers.load(sun4i))
        guest.run("modprobe slow-device controller=display-engine panel=panel")
        start = len(guest.log)
        guest.run(STEPS["suspend"])
        edges = controllers.edges(guest.log[start:])
        assert check(guest) == []

    assert edges.order() == ("backlight- video- U/D- pinmux- VDD- "
                             "video+ VDD+ pinmux+ U/D+ backlight+")
    assert edges.at("video", 1) - edges.at("video", 0) > 1500
    assert 0 < edges.at("VDD", 0) - edges.at("video", 0) <= 1000


def test_key_that_wakes_the_board_turns_on_a_blanked_console(tmp_path):
    pl111 = BY_NAME["pl111"]
    with controllers.boot(pl111, DEBIAN, VGA, tmp_path,
                          cmdline="consoleblank=5") as guest:
        # From any other console, the suspend's own switch would unblank.
        guest.run(f"{controllers.load(pl111)}; modprobe wake-key panel=panel; "
                  "chvt 63; sleep 6")
        start = len(guest.log)
        guest.run(STEPS["suspend"])
        edges = controllers.edges(guest.log[start:])

    assert edges.order().startswith("video+ VDD+ pinmux+ U/D+ backlight+")
    # The console asked long before the panel was awake.
    assert edges.at("VDD", 1) - edges.at("video", 1) > 400


def test_control_pin_in_both_states_stays_an_output(tmp_path):
    """With this function, each change of state makes the pin an input."""
    vc4, function_select_3, output = BY_NAME["vc4"], 0x3f20000c, 1
    with controllers.boot(
            vc4, DEBIAN, VGA, tmp_path,
            "pinctrl-0 = <&dpi_18bit_gpio0 &ud>; "
            "pinctrl-1 = <&lcd_sleep &ud>;",
            """&gpio { ud: ud { brcm,pins = <31>; brcm,function = <0>; };
            lcd_sleep: lcd-sleep { brcm,pins = <0>;
                                   brcm,function = <1>; }; };""") as guest:
        for step in (controllers.load(vc4), STEPS["blank"], STEPS["unblank"]):
            guest.run(step)
            assert guest.read32(function_select_3) >> 3 & 7 == output, step
    assert controllers.edges(guest.log).order().endswith(
        "VDD+ pinmux+ U/D+ video+ backlight+")
