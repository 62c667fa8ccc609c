# SPDX-License-Identifier: GPL-2.0-only
"""The real dkms and dpkg, in a mount namespace, with armhf headers."""

import os
from pathlib import Path

from bench import debian
from bench.host import run
from bench.kernel import CROSS_COMPILE

SANDBOX = Path(__file__).parent / "dkms-sandbox.sh"
IDENTITY = ("DEBFULLNAME=Test Suite", "DEBEMAIL=suite@example.org")
UNSUITABLE = "6.1.0-no-of"


def sandboxed(tmp_path, series, script):
    """Run `script` where kernel $good is installed. Return its sections."""
    headers = debian.headers(series, "armhf")
    (tmp_path / "sandbox").mkdir()
    output = run(SANDBOX, tmp_path / "sandbox", stdin=f"""
        export CROSS_COMPILE={CROSS_COMPILE}
        good={debian.release(headers)}
        add_good() {{
            mkdir /lib/modules/$good
            ln -s {headers} /lib/modules/$good/build
        }}
        add_unsuitable() {{
            mkdir -p /lib/modules/{UNSUITABLE}/build/include
            grep -v ^CONFIG_OF= {headers}/.config \
                >/lib/modules/{UNSUITABLE}/build/.config
        }}
        state() {{
            echo "@@"
            dkms status
            find /lib/modules -name '*.ko*'
            ls -d /usr/src/panel-* /usr/share/panel-*/*/* 2>/dev/null || true
            echo "@@"
        }}
        {script}""")
    return output.split("@@\n")


def test_package(checkout, tmp_path):
    run("env", *IDENTITY, "make", "-C", checkout, "deb")
    deb, = checkout.glob("build/*.deb")
    quiet = ["--allow-root"] if os.getuid() == 0 else []
    assert run("lintian", *quiet, "--info", "--display-info", deb) == ""

    _, built, upgrade, after_upgrade, _, purged, _ = sandboxed(
        tmp_path, "6.12", f"""
        add_good
        dpkg -i {deb}
        state
        add_unsuitable
        /etc/kernel/postinst.d/dkms {UNSUITABLE}
        state
        dpkg --purge panel-kyocera-dpi-dkms
        state""")
    assert ": installed" in built
    assert "/updates/dkms/panel-kyocera-dpi.ko" in built
    assert "/overlays/vc4-kms-dpi-kyocera.dtbo" in built
    assert f"skipping kernel {UNSUITABLE}: it needs CONFIG_OF\n" in upgrade
    assert after_upgrade == built
    assert purged == ""


def test_clone(checkout, tmp_path):
    git = ("git", "-C", checkout, "-c", "user.name=Test Suite",
           "-c", "user.email=suite@example.org", "-c", "commit.gpgsign=false")
    for command in (("init",), ("add", "-A"), ("commit", "-m", "Snapshot")):
        run(*git, *command)

    skipped, added, _, upgraded, _, removed, _ = sandboxed(
        tmp_path, "6.1", f"""
        git clone -q file://{checkout} clone
        add_unsuitable
        dkms add ./clone
        dkms build panel-kyocera-dpi/1.1.0 -k {UNSUITABLE} || echo "exit $?"
        state
        add_good
        /etc/kernel/postinst.d/dkms $good
        state
        dkms remove panel-kyocera-dpi/1.1.0 --all
        state""")
    assert "it needs CONFIG_OF\n" in skipped and "exit 77" in skipped
    assert ": added" in added
    assert ": installed" in upgraded and "/updates/dkms/" in upgraded
    assert "/lib/modules" not in removed and ": " not in removed
