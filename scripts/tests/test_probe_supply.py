# SPDX-License-Identifier: GPL-2.0-only
"""What the probe does with the supply that a bootloader has left."""

import pytest

from qemu.guest import board, timeline
from qemu.panel_model.datasheets import find

from harness.bootloader import set_high
from harness.fbdev import BLANK, FBDEV_ONLY
from harness.kernels import DEBIAN

pytestmark = pytest.mark.newest_kernel
TCG043, TCG057V = find("tcg043wqlbaann"), find("tcg057vglga")
FIXED = "/sys/bus/platform/drivers/reg-fixed-voltage"
BOOT_ON = "&vdd { regulator-boot-on; };"
# The kernel reports this regulator as on, whatever the switch before it does.
BEHIND_LDO = """
/ { ldo: ldo { compatible = "regulator-fixed"; regulator-name = "ldo";
               vin-supply = <&vdd>; }; };
&panel { power-supply = <&ldo>; };"""


def unbind_regulators(guest, *names):
    """Return a command that probes them again, in this order.

    By then the kernel has turned off unused regulators, which it does only
    once. So whatever turns VDD off afterwards is the driver.
    """
    guest.run("sleep 35")
    for name in reversed(names):
        guest.run(f"echo {name} >{FIXED}/unbind")
    return "; ".join(f"echo {name} >{FIXED}/bind" for name in names)


def test_vdd_that_was_just_cut_under_a_splash_stays_off_for_100_ms(boot):
    guest = boot(DEBIAN, board.wired(TCG043) + BEHIND_LDO,
                 cmdline=FBDEV_ONLY)
    bind = unbind_regulators(guest, "regulator-vdd", "ldo")
    set_high(guest, "VDD", "DISP")
    edges = timeline.record(guest, f"{bind}; modprobe panel-kyocera-dpi; "
                            f"sleep 0.03; echo 0 >{BLANK}")
    assert edges.order() == "VDD- DISP- video+ VDD+ DISP+ backlight+"
    assert 100 <= edges.at("VDD", 1) - edges.at("DISP", 0) < 102


def test_control_pin_that_reads_high_does_not_turn_vdd_on(boot):
    guest = boot(DEBIAN, board.wired(TCG057V) + BEHIND_LDO)
    set_high(guest, "U/D")
    assert timeline.record(guest, "load; sleep 40").order() == "U/D-"
    assert timeline.record(guest, "bars").order() == (
        "video+ VDD+ U/D+ backlight+")


def test_boot_on_supply_that_the_kernel_has_turned_off_stays_off(boot):
    guest = boot(DEBIAN, board.wired(TCG057V) + BEHIND_LDO + BOOT_ON +
                 "&ldo { regulator-boot-on; };")
    guest.run("sleep 35")
    assert timeline.record(guest, "load") == []


def test_boot_on_supply_goes_off_within_30_s_without_a_modeset(boot):
    guest = boot(DEBIAN, board.wired(TCG043) + BOOT_ON)
    bind = unbind_regulators(guest, "regulator-vdd")
    set_high(guest, "VDD", "DISP")
    edges = timeline.record(guest, f"{bind}; load; sleep 40")
    assert edges.order() == "DISP- VDD-"
    assert 27000 <= edges.at("VDD", 0) - edges.at("DISP", 0) <= 30000


def test_unused_panel_does_not_keep_a_shared_supply_on(boot):
    guest = boot(DEBIAN, board.wired(TCG057V) + BOOT_ON + f"""
        / {{ unused {{ compatible = "{TCG057V.compatible}";
                       power-supply = <&vdd>; }}; }};""")
    bind = unbind_regulators(guest, "regulator-vdd")
    set_high(guest, "VDD")
    edges = timeline.record(
        guest, f"{bind}; load; sleep 24; bars; sleep 10; blank; sleep 40")
    guest.run("test -e /sys/devices/platform/unused/driver")
    assert edges.order() == ("video+ U/D+ backlight+ "
                             "backlight- video- U/D- VDD-")
    assert edges.at("VDD", 0) - edges.at("video", 0) <= 1000
