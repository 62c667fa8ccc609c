# SPDX-License-Identifier: GPL-2.0-only
"""The package and DKMS by hand, each over release 1.3.0."""

import os

import pytest

from qemu.host import run
from qemu.kernels import debian
from qemu.kernels.prebuilt import DEBIAN_MAIN
from qemu.platforms import MAIN_SERIES

from harness.sandbox import (IDENTITY, NEW, UNSUITABLE, VERSION, plain_install,
                             release, sandboxed)

pytestmark = pytest.mark.starts_early

SERIES = debian.SERIES[0]


def test_package(checkout, tmp_path):
    stale = checkout / "build/panel-kyocera-dpi-dkms_1.0.0_all.deb"
    stale.parent.mkdir()
    stale.touch()
    run("env", *IDENTITY, "make", "-C", checkout, "deb")
    debs = sorted(checkout.glob("build/*.deb"))
    assert [deb.name.split("_")[:2] for deb in debs] == [
        ["kyocera-testcard", VERSION], ["panel-kyocera-dpi-dkms", VERSION]]
    quiet = ["--allow-root"] if os.getuid() == 0 else []
    assert run("lintian", *quiet, "--info", "--display-info", *debs) == ""

    _, old, _, built, upgrade, after_upgrade, used, _, _, purged, _ = (
        sandboxed(tmp_path, MAIN_SERIES, f"""
        add_good
        dpkg -i {release("1.3.0", "deb")}/source/build/*.deb
        {plain_install("1.0.0", MAIN_SERIES)}
        be_a_pi brcm,bcm2712
        mkdir -p /boot/firmware/overlays
        echo old >/boot/firmware/overlays/vc4-kms-dpi-kyocera.dtbo
        state
        dpkg -i {checkout}/build/*.deb
        cmp /boot/firmware/overlays/* /usr/share/panel-*/overlays/vc4-*
        state
        add_unsuitable
        /etc/kernel/postinst.d/dkms {UNSUITABLE}
        state
        fails make -C {checkout} install-all
        kyocera-pi-overlay --remove
        rmdir /boot/firmware/overlays; mkdir /boot/firmware/overlays
        kyocera-pi-overlay
        cmp /boot/firmware/overlays/* /usr/share/panel-*/overlays/vc4-*
        kyocera-board-dtb PANEL=TCG057VGLGA-G00 \
            BASE={DEBIAN_MAIN.dtb("am335x-boneblack")}
        fdtget kyocera-dtbs/am335x-boneblack.dtb /panel-kyocera compatible
        kyocera-testcard --help
        dpkg -L kyocera-testcard
        cmp /var/lib/dpkg/info/panel-*.preinst /usr/src/panel-*/*/*/check-root*
        state
        dpkg --purge panel-kyocera-dpi-dkms kyocera-testcard
        state"""))
    assert "1.3.0" in old and NEW in built and "1.3.0" not in built
    assert ": installed" in built and built.count(".ko") == 1
    assert "/updates/dkms/panel-kyocera-dpi.ko" in built
    assert f"skipping kernel {UNSUITABLE}: it needs CONFIG_OF\n" in upgrade
    assert after_upgrade == built
    for text in ("sudo apt purge", "dtparam=backlight-pwm-chan=2",
                 "\nkyo,tcg057vglga-g00\n", "Usage: kyocera-testcard",
                 "/usr/share/man/man1/kyocera-testcard.1.gz"):
        assert text in used
    assert purged == ""


def test_clone(checkout, tmp_path):
    git = ("git", "-C", checkout, "-c", "user.name=Test Suite",
           "-c", "user.email=suite@example.org", "-c", "commit.gpgsign=false")
    for command in (("init",), ("add", "-A"), ("commit", "-m", "Snapshot")):
        run(*git, *command)

    _, old, _, upgraded, skipped, _, _, removed, _ = sandboxed(
        tmp_path, SERIES, f"""
        git clone -q file://{checkout} clone
        add_good
        dkms install {release("1.3.0")}/source
        state
        dkms install ./clone
        state
        add_unsuitable
        dkms build panel-kyocera-dpi/{VERSION} -k {UNSUITABLE} ||
            echo "exit $?"
        state
        make -C clone uninstall-all
        state""")
    assert "loads: 1.3.0." in old and NEW in upgraded
    assert "it needs CONFIG_OF\n" in skipped and "exit 77" in skipped
    assert removed == ""
