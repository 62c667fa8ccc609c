# SPDX-License-Identifier: GPL-2.0-only
"""Bad nodes, late or failing suppliers, and attempts to remove the driver."""

import re

import pytest

from qemu.guest import board, hardware, timeline
from qemu.guest.emulator import KernelFault
from qemu.kernels.built import CORE_ONLY
from qemu.panel_model.datasheets import find

from harness.kernels import MAIN, need

pytestmark = pytest.mark.own_kernel

TCG043, TCG057V, THG062 = map(find, ("tcg043wqlbaann", "tcg057vglga",
                                     "thg062hvlah"))
DRIVER = "/sys/bus/platform/drivers/panel-kyocera-dpi"
FLAKY_SUPPLY = '&vdd { compatible = "test,flaky-supply"; };'
LED_BACKLIGHT = """
/ { leds { compatible = "gpio-leds";
           led: led { gpios = <&v2m_led_gpios 1 0>; }; }; };
&backlight { compatible = "led-backlight"; /delete-property/ gpios;
             leds = <&led>; default-brightness-level = <1>; };"""
# Each supplier's kernel module, in the order in which the core asks for them
SUPPLIERS = {"gpio-pca953x": "enable-gpios", "flaky-supply": "power-supply",
             "led_bl": "backlight"}
BAD_NODES = [
    (TCG057V, "rotation = <45>;", "rotation must be 0, 90, 180 or 270"),
    (TCG057V, "flip-horizontal;", "flip-horizontal needs rl-gpios"),
    (TCG043, "flip-vertical;", "flip-vertical needs ud-gpios"),
    (TCG057V, board.gpio("DISP"), "this model has no enable-gpios"),
    (TCG057V, board.gpio("V/Q"), "this model has no vq-gpios"),
    (TCG043, board.gpio("R/L"), "this model has no rl-gpios"),
    (TCG043, board.gpio("U/D"), "this model has no ud-gpios"),
    (TCG057V, "rl-gpios = <&v2m_led_gpios 0 0>;", "cannot get rl-gpios"),
]
# The core alone does not read these properties.
BAD_BUSES = [
    (TCG057V, 'data-mapping = "bgr666";', "unknown data-mapping 'bgr666'; "
     "use rgb888, rgb666, rgb666-padhi or rgb565"),
    (TCG057V, "data-mapping;", "data-mapping must be a string"),
    (TCG057V, 'data-mapping = "rgb565"; swap-red-blue;',
     "swap-red-blue: this kernel has no BGR bus format for rgb565"),
    (TCG057V, "port { endpoint { pclk-sample = <2>; }; };",
     "pclk-sample must be 0 or 1"),
]


def is_bound(guest):
    return not guest.attempt(f"test -e {DRIVER}/panel")[0]


def bad_nodes(cases):
    """Return source for one node for each case, on a supply of their own."""
    return """/ { other: regulator-other { compatible = "regulator-fixed";
        regulator-name = "other"; gpios = <&v2m_led_gpios 6 0>;
        enable-active-high; }; };""" + "".join(
        f'/ {{ bad{index} {{ compatible = "{panel.compatible}"; '
        f"power-supply = <&other>; {properties} }}; }};"
        for index, (panel, properties, _) in enumerate(cases))


def assert_refused(guest, cases):
    for index, (_, _, message) in enumerate(cases):
        assert re.search(f"bad{index}: .*{message}", guest.log)
    assert "bad" not in guest.run(f"ls {DRIVER}")


@pytest.mark.quick
def test_bad_nodes_and_a_5v_supply_are_named_and_never_powered(boot, kernel):
    cases = BAD_NODES + BAD_BUSES
    guest = boot(kernel, board.wired(TCG057V) + bad_nodes(cases) + """&vdd {
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>; };""")
    assert timeline.record(guest, "load") == []
    assert guest.messages(3)[0] == (
        "power-supply is 5000000 uV, must be 3.0 to 3.6 V")
    assert_refused(guest, cases)
    # With nothing bound, the module can go.
    guest.run("rmmod panel_kyocera_dpi")


@pytest.mark.project_kernels_only
def test_core_alone_names_bad_nodes_and_never_powers_them(boot):
    guest = boot(CORE_ONLY, bad_nodes(BAD_NODES))
    assert timeline.record(guest, "modprobe panel-kyocera-dpi") == []
    assert_refused(guest, BAD_NODES)


def test_adjustable_supply_is_set_before_it_is_switched_on(boot):
    need(MAIN, REGULATOR_GPIO="my")
    guest = boot(MAIN, board.wired(TCG057V) + """&vdd {
        compatible = "regulator-gpio";
        regulator-max-microvolt = <5000000>;
        enable-gpios = <&v2m_led_gpios 0 0>;
        gpios = <&v2m_led_gpios 6 0>;
        gpios-states = <0>;
        states = <5000000 0>, <3300000 1>; };""")
    guest.run("modprobe gpio-regulator")
    edges = timeline.record(guest, "load; bars")
    # Line 6, the PWM line of other tests, selects the voltage here.
    assert edges.at("PWM", 1) < edges.at("VDD", 1)
    assert not edges.times("PWM", 0)


def boot_without_suppliers(boot, kernel):
    need(kernel, GPIO_PCA953X="m", BACKLIGHT_LED="m", LEDS_GPIO="y",
         I2C_VERSATILE="y")
    # Without fw_devlink the driver itself meets the missing supplier.
    return boot(kernel, board.EXPANDER + FLAKY_SUPPLY + LED_BACKLIGHT +
                board.wired(TCG043, chip="expander"),
                cmdline="fw_devlink=off", qemu=board.expander_device())


def assert_deferred(guest, supplier):
    assert not is_bound(guest)
    assert re.search(rf"^panel\s.*cannot get {supplier}", guest.run(
        "cat /sys/kernel/debug/devices_deferred"), re.M)


@pytest.mark.parametrize("late", SUPPLIERS)
def test_late_supplier_defers_quietly(boot, late):
    guest = boot_without_suppliers(boot, MAIN)
    for module in SUPPLIERS.keys() - {late}:
        guest.run(f"modprobe {module}")
    guest.run("load")
    assert_deferred(guest, SUPPLIERS[late])

    guest.run(f"modprobe {late}; sleep 1")
    assert is_bound(guest)
    assert guest.messages() == []
    assert not hardware.levels(guest)["backlight"]
    assert timeline.record(guest, "bars").order() == (
        "video+ VDD+ DISP+ backlight+")


@pytest.mark.project_kernels_only
def test_core_alone_defers_quietly_for_each_supplier(boot):
    guest = boot_without_suppliers(boot, CORE_ONLY)
    guest.run("load")
    for module, supplier in SUPPLIERS.items():
        assert_deferred(guest, supplier)
        guest.run(f"modprobe {module}; sleep 1")

    assert is_bound(guest)
    assert guest.messages() == []
    assert timeline.record(guest, "bars").order() == (
        "video+ VDD+ DISP+ backlight+")


@pytest.mark.quick
def test_supply_that_fails_to_enable(boot, kernel):
    broken = "/sys/module/flaky_supply/parameters/broken"
    guest = boot(kernel, board.wired(THG062) + FLAKY_SUPPLY + board.LCD_PINS)
    guest.run(f"modprobe flaky-supply; load; echo 1 >{broken}")
    for _ in range(2):
        assert timeline.record(guest, timeline.ON_AND_OFF).order() == (
            "video+ video-")
    assert guest.messages(3) == ["cannot enable power-supply: -5"] * 2

    guest.run(f"echo 0 >{broken}")
    assert timeline.record(guest, timeline.ON_AND_OFF).order() == (
        "video+ VDD+ pinmux+ R/L+ V/Q+ backlight+ "
        "backlight- video- R/L- V/Q- pinmux- VDD-")


def test_removal_is_refused_and_the_dummy_regulator_serves(boot, kernel):
    guest = boot(kernel, board.wired(TCG043,
                                     "/delete-property/ power-supply;"))
    for state in ("load", "bars", "blank"):
        guest.run(state)
        assert "temporarily unavailable" in guest.attempt(
            "rmmod panel_kyocera_dpi")[1]
        assert "can't create" in guest.attempt(
            f"echo panel >{DRIVER}/unbind")[1]
        assert is_bound(guest)
    assert timeline.record(guest, "bars").order() == "video+ DISP+ backlight+"


@pytest.mark.project_kernels_only
def test_the_same_unbind_breaks_panel_simple_and_is_noticed(boot):
    guest = boot(MAIN, board.wired(
        TCG043, 'compatible = "innolux,at043tn24";'))
    guest.run("load; echo panel >/sys/devices/platform/panel/driver/unbind")
    with pytest.raises(KernelFault, match="use-after-free"):
        guest.run("modetest -M pl111 -c")
    guest.close()
    guest.log_file.write_text("")
