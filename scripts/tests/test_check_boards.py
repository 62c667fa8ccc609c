# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-testcard --check, on real pin and display controllers' drivers."""

from bench.datasheets import find
from bench.stock import STOCK_6_12

import controllers
from controllers import BY_NAME, FSL_DCU, ROCKCHIP
from findings import check, expect

VGA, TCG043 = find("tcg057vglga"), find("tcg043wqlbaann")


def test_rockchip_calls_its_connector_lvds(tmp_path):
    with controllers.boot(ROCKCHIP, STOCK_6_12, VGA, tmp_path) as guest:
        guest.run(controllers.load(ROCKCHIP))
        assert controllers.edges(guest.log).order().endswith(
            "VDD+ pads+ U/D+ backlight+")
        expect(check(guest), "NOTE: Rockchip's VOP .*only on the falling")
        assert "connector LVDS-1\nmode: " in guest.report
        assert "connector LVDS-1\nmode:        640x480" in guest.run(
            "kyocera-testcard -o /tmp/card.ppm")


def test_fsl_dcu_never_enables_the_panel(tmp_path):
    with controllers.boot(FSL_DCU, STOCK_6_12, VGA, tmp_path) as guest:
        guest.run(controllers.load(FSL_DCU))
        assert "VDD+" not in controllers.edges(guest.log).order()
        expect(check(guest), "FAULT: fsl-dcu scans, but never prepares or "
               "enables the panel.*regulator-always-on.*default-on$")
        assert "connector LVDS-1\nmode: " in guest.report


def test_fsl_dcu_with_the_panel_described_as_it_is_told(tmp_path):
    dtb = controllers.base_tree(STOCK_6_12, f"""{FSL_DCU.source}
        / {{ light {{ compatible = "gpio-backlight"; default-on;
                      gpios = <&gpio1 17 0>; }};
             panel {{ compatible = "{VGA.compatible}";
                      power-supply = <&reg_peri_3v3>;
                      /delete-property/ backlight; }}; }};""", tmp_path)
    with controllers.boot_tree(FSL_DCU, STOCK_6_12, dtb, tmp_path) as guest:
        guest.run(controllers.load(FSL_DCU))
        assert guest.read32(FSL_DCU.gpio_levels) >> 17 & 1
        expect(check(guest))


def test_i2c_left_on_on_a_pi(tmp_path):
    vc4 = BY_NAME["vc4"]
    with controllers.boot(vc4, STOCK_6_12, VGA, tmp_path,
                          more='&i2c1 { status = "okay"; };',
                          modules=["i2c-bcm2835"]) as guest:
        guest.run(f"modprobe i2c-bcm2835; {controllers.load(vc4)}")
        conflict = ("FAULT: /panel-kyocera needs pin gpio2, which "
                    "/soc/i2c@7e804000 holds.*write: dtparam=i2c_arm=off$")
        guest.run("mv /dev/kmsg /tmp")
        expect(check(guest), conflict)
        guest.run("mv /tmp/kmsg /dev; "
                  "umount /sys/kernel/debug/tracing /sys/kernel/debug; true")
        expect(check(guest), conflict, "NOTE: .*mount -t debugfs")


def test_pads_copied_and_not_moved(tmp_path):
    mxsfb = BY_NAME["mxsfb"]
    with controllers.boot(
            mxsfb, STOCK_6_12, VGA, tmp_path, more="&lcdif { pinctrl-0 = "
            "<&pinctrl_lcdif_dat &pinctrl_lcdif_ctrl>; };") as guest:
        guest.run(controllers.load(mxsfb, panel_first=True))
        expect(check(guest), r"FAULT: .*lcdif@21c8000 needs pin \w+LCD_DATA00,"
               " which /panel holds. Move the pads.*In .*lcdif@21c8000, "
               "write: /delete-property/ pinctrl-0;$")


def test_allwinner_panel_with_a_whole_bank(tmp_path):
    sun4i = BY_NAME["sun4i"]
    with controllers.boot(sun4i, STOCK_6_12, TCG043, tmp_path,
                          more=controllers.bank_d(0)) as guest:
        guest.run(controllers.load(sun4i))
        expect(check(guest), "FAULT: .* bank D, which can break resume.*PD0")
