# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-testcard --check, on vendors' kernels and on newer ones.

Their sysfs, debugfs and log are imitated.
"""

import re

import pytest

from qemu.guest.report import INCOMPLETE

from harness.findings import AS_TCG043, BOARD, ImitatedSystem, expect

pytestmark = pytest.mark.quick

LCDIF = '&lcdc { compatible = "fsl,imx6ul-lcdif", "fsl,imx28-lcdif"; };'
NO_DISPLAY_NODE = ("mxsfb lcdc: failed to find display phandle",
                   "mxsfb: probe of lcdc failed with error -2")
SAME_NAME = "Error: Driver 'mxsfb' is already registered, aborting..."
FBDEV = "FAULT: an fbdev driver .*/lcdc.*turn off CONFIG_FB_MXS"
NO_DEVICE_FILE = "cannot open /dev/dri/card0"
OUTPUT_STAGE = """/ { syscon { compatible = "syscon"; dpi {
    compatible = "fsl,imx93-parallel-display-format"; ports {
    inputs: port@0 { from: endpoint@1 { remote-endpoint = <&out>; }; };
    port@1 { to: endpoint { remote-endpoint = <&in>; }; }; }; }; }; };
    &out { remote-endpoint = <&from>; }; &in { remote-endpoint = <&to>; };"""


@pytest.fixture
def imitate(program, tmp_path):
    return lambda source="": ImitatedSystem(program, BOARD + source, tmp_path)


def show_a_picture(system):
    """As a DRM driver with the fbdev emulation does"""
    system.put("devices/lcdc/drm/card0/uevent")
    system.put("devices/lcdc/graphics/fb0/uevent")
    system.link("class/drm/card0/device", "devices/lcdc")
    for name, text in (("status", "connected"), ("enabled", "enabled"),
                       ("dpms", "On"), ("modes", "640x480")):
        system.put(f"class/drm/card0-DPI-1/{name}", text)
    return system


@pytest.mark.parametrize("log, quote", [
    (NO_DISPLAY_NODE, "display phandle"),
    ((*NO_DISPLAY_NODE, SAME_NAME), "already registered"),
    (("mxsfb lcdc: failed to get property bus-width", SAME_NAME), "already"),
    (("mxsfb lcdc: Failed to initialize fbinfo: -12",), "fbinfo"),
], ids=["alone", "beside-drm", "other-error", "with-a-display-node"])
def test_fbdev_driver_has_tried_the_node(imitate, log, quote):
    system = imitate(LCDIF)
    system.unbind("lcdc")
    system.log_errors(*log)
    expect(system.check(), rf"{FBDEV}.*\n(?s:.*){quote}")


def test_fbdev_driver_has_bound(imitate):
    system = imitate(LCDIF)
    system.put("devices/lcdc/graphics/fb0/uevent")
    expect(system.check(), f"{FBDEV}.*\n.*with fb0 and no DRM device")


def test_fbdev_driver_has_bound_without_a_framebuffer(imitate):
    system = imitate(LCDIF)
    system.unbind("lcdc")
    system.put("bus/platform/drivers/mxsfb/uevent")
    system.link("devices/lcdc/driver", "bus/platform/drivers/mxsfb")
    expect(system.check(), f"{FBDEV}.*\n.*mxsfb has bound")
    expect(show_a_picture(system).check(), NO_DEVICE_FILE)


def test_fbdev_driver_of_an_unknown_controller(imitate):
    system = imitate('&lcdc { compatible = "atmel,at91sam9g45-lcdc"; };')
    system.put("devices/lcdc/graphics/fb0/uevent")
    finding, = system.check()
    assert "an fbdev driver" in finding and "CONFIG_" not in finding


def test_nxps_own_ipu_driver(imitate):
    system = imitate('&lcdc { compatible = "fsl,imx-parallel-display"; };')
    system.unbind("lcdc")
    system.put("class/mxc_ipu/mxc_ipu/uevent")
    expect(system.check(), "FAULT: an fbdev .*CONFIG_MXC_IPU.*\n.*mxc_ipu")


def test_fbdev_driver_that_came_second_is_not_blamed(imitate):
    system = imitate(LCDIF)
    system.log_errors(SAME_NAME)
    expect(show_a_picture(system).check(), NO_DEVICE_FILE)
    system.unbind("lcdc")
    system.put("kernel/debug/devices_deferred", "lcdc\tno bridge yet")
    expect(system.check(), "FAULT: /lcdc has no driver: its probe is deferred")


@pytest.mark.parametrize("log, finding", [
    ((), "has no driver. Either this kernel has none for it, or "),
    (("imx93-parallel-display-format dpi: error -ENODEV: failed to get "
      "pinctrl",), "has no driver: its probe has failed(?s:.*)get pinctrl"),
], ids=["silent", "logged"])
def test_probe_that_returned_enodev(imitate, log, finding):
    """The driver core logs nothing for this error."""
    system = imitate(OUTPUT_STAGE)
    system.unbind("dpi")
    system.log_errors(*log)
    expect(system.check(), f"FAULT: /syscon/dpi {finding}")


def test_output_stage_that_failed_when_the_display_device_bound(imitate):
    system = imitate(OUTPUT_STAGE)
    system.log_errors("x dpi: error -ENODEV: failed to get pinctrl")
    expect(system.check(), "FAULT: .*never bound.*\n.*failed to get pinctrl")


def test_output_stage_with_an_input_that_is_not_used(imitate):
    """Rockchip's rgb node has one for each VOP."""
    system = imitate(OUTPUT_STAGE + """/ { spare { compatible = "arm,pl111";
        status = "disabled"; port { spare: endpoint {
        remote-endpoint = <&unused>; }; }; }; };
        &inputs { unused: endpoint@0 { status = "disabled";
        remote-endpoint = <&spare>; }; };""")
    expect(show_a_picture(system).check(), NO_DEVICE_FILE)


@pytest.mark.parametrize("name, active, asleep", [
    ("pinctrl-single,pins", "0xa0 8 0", "0xa0 0 7"),
    ("pinctrl-single,pins", "0xb8 0x10000", "0xb8 0x40007"),
    ("fsl,pins", "0x104 0x390 0 0 0 0x79", "0x104 0x390 0 5 0 0x3000"),
], ids=["am335x", "am62x", "imx"])
def test_sleep_group_that_is_a_copy(program, tmp_path, name, active, asleep):
    for entry, findings in ((asleep, []), (active, [
            "FAULT: .*changes only 0 of the 1 pins.*can damage this panel"])):
        (tmp_path / entry).mkdir()
        system = ImitatedSystem(program, BOARD + AS_TCG043 + f"""
            / {{ mux {{ compatible = "mux"; on: on {{ {name} = <{active}>; }};
                off: off {{ {name} = <{entry}>; }}; }}; }};
            &panel {{ pinctrl-0 = <&on>; pinctrl-1 = <&off>; }};""",
                                tmp_path / entry)
        system.put("kernel/debug/pinctrl/mux/pingroups",
                   "group: on\npin 40 (PIN40)\n\ngroup: off\npin 40 (PIN40)")
        expect(show_a_picture(system).check(NO_DEVICE_FILE), *findings)


def test_healthy_report_has_only_what_the_picture_depends_on(imitate):
    """Laid out as a Pi 3 is, with Linux 7.3's power domains and debugfs"""
    system = show_a_picture(imitate("""/ {
        osc: osc { #clock-cells = <0>; };
        dsi: dsi { compatible = "dsi"; #clock-cells = <0>;
                   status = "disabled"; };
        clocks: clocks { compatible = "cprman"; #clock-cells = <0>;
                         clocks = <&osc>, <&dsi>; };
        power: power { compatible = "power"; #power-domain-cells = <0>; };
        pwm: pwm { compatible = "pwm"; #pwm-cells = <1>; clocks = <&osc>; }; };
        &gpio { compatible = "gpio"; pinctrl-names = "default";
                pinctrl-0 = <&ud>; };
        &lcdc { clocks = <&clocks>; power-domains = <&power>; };
        &backlight { compatible = "pwm-backlight"; /delete-property/ gpios;
                 pwms = <&pwm 0>; };"""))
    system.bind("genpd_provider", "VEC", "/power", "genpd_provider")
    system.put("kernel/debug/pwm", "0: platform/pwm, npwm: 1\n"
               " pwm-0   (backlight               ): requested\n"
               "  requested configuration:  enabled, 5/10 ns, normal polarity")
    expect(system.check(), NO_DEVICE_FILE)
    assert dict(re.findall(r"^supplier: +(\S+), .*: (.*)", system.report,
                           re.M)) == {
        "/backlight": "backlight-driver", "/pwm": "pwm-driver",
        "/vdd": "vdd-driver",
        "/gpio": "gpio-driver", "/gpio/lcd-on": "gpio-driver",
        "/gpio/lcd-sleep": "gpio-driver", "/clocks": "clocks-driver",
        "/power": "power-driver"}
    assert ("(backlight): requested configuration: enabled, 5/10" in
            system.report)


def test_not_root_is_one_note_and_an_incomplete_check(imitate):
    system = show_a_picture(imitate())
    system.kmsg.unlink()
    (system.sys / "kernel/debug/devices_deferred").unlink()
    expect(system.check(launcher="unshare --map-user=1000"),
           "NOTE: .*Run this as root.$")
    assert system.report.endswith(f"\n{INCOMPLETE}\n")


def test_panel_that_another_driver_has_is_an_incomplete_check(imitate):
    system = imitate()
    system.unbind("panel")
    system.link("devices/panel/driver", "bus/platform/drivers/lcdc-driver")
    expect(system.check(), "NOTE: .*lcdc-driver has bound to it")
    assert system.report.endswith(f"\n{INCOMPLETE}\n")
