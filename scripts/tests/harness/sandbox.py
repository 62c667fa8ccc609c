# SPDX-License-Identifier: GPL-2.0-only
"""A board's root for the real dkms and dpkg, and the earlier releases."""

import re
import subprocess
from pathlib import Path

from qemu import cache
from qemu.guest import initramfs
from qemu.host import REPO, copy_checkout, run
from qemu.kernels import debian
from qemu.kernels.base import CROSS, CROSS_COMPILE, JOBS
from qemu.kernels.prebuilt import DEBIAN_MAIN

SANDBOX = Path(__file__).parent / "dkms-sandbox.sh"
IDENTITY = ("DEBFULLNAME=Test Suite", "DEBEMAIL=suite@example.org")
UNSUITABLE = "6.99.0-no-of"
VERSION = re.search(r'PACKAGE_VERSION="(.*)"',
                    (REPO / "dkms.conf").read_text())[1]
RELEASES = {"1.0.0": "d193992", "1.1.0": "2bce148", "1.3.0": "6a95f64"}
# What "state" says of the module that modprobe would load
NEW = f"loads: {VERSION}.\n"
GIT = ("git", "-c", f"safe.directory={REPO}", "-C", REPO)


def has_history():
    return all(not subprocess.run([*GIT, "cat-file", "-e", f"{commit}:dts"],
                                  capture_output=True).returncode
               for commit in RELEASES.values())


def _stand_in(version, path):
    """This checkout, less what that release did not do as it installed"""
    source = copy_checkout(path).rename(path / "source")
    run("make", "-C", source, "clean")
    run("sed", "-i", f"s/{VERSION}/{version}/", "dkms.conf", cwd=source)
    if version == "1.3.0":
        return
    run("sed", "-i", "/_INSTALL=/d", "dkms.conf", cwd=source)
    (source / "scripts/kbuild/refresh-initramfs.sh").write_text("#!/bin/sh\n")
    for script in source.glob("scripts/packaging/debian/*.p*[tm]"):
        script.unlink()
    if version == "1.0.0":
        run("sed", "-i", "/DKYO_VERSION/d", "scripts/kbuild/out-of-tree.mk",
            cwd=source)


def release(version, *target, series=debian.SERIES[0]):
    """Return a directory with its source, in which `target` has been made.

    A shallow clone or a tarball has no earlier release, and gets a stand-in.
    """
    headers = debian.headers(series)

    def build(path):
        if has_history():
            run(*GIT, "archive", "--prefix=source/", "-o",
                path / "source.tar", RELEASES[version])
            run("tar", "-xf", "source.tar", cwd=path)
        else:
            _stand_in(version, path)
        make = ("make", "-C", path / "source", *target)
        if target == ("install",):
            run(*make, JOBS, *CROSS, f"KDIR={headers}", f"DESTDIR={path}/root")
        elif target:
            run("env", *IDENTITY, *make)

    origin = RELEASES[version] if has_history() else cache.digest(
        *initramfs.sources("drivers"), *sorted(REPO.glob("scripts/install/*")))
    key = cache.digest(origin, str(headers), *target)
    return cache.entry(f"release-{version}-{key}", build)


def plain_install(version, series):
    """Return shell that puts back what that release's make install wrote."""
    root = release(version, "install", series=series) / "root"
    return f"cp -r {root}/lib/modules/$good /lib/modules; depmod $good"


def laid_over(root, *paths):
    """Return shell that copies part of an unpacked package into place."""
    return (f"(cd {root}; cp -rL --parents --remove-destination "
            f"{' '.join(paths)} /)")


def sandboxed(directory, series, script):
    """Run `script` on a board whose kernel is $good. Return its sections.

    Each call of "state" ends one section, and is the next.
    """
    headers = debian.headers(series)
    (directory / "sandbox").mkdir()
    output = run(SANDBOX, directory / "sandbox", stdin=f"""
        export CROSS_COMPILE={CROSS_COMPILE} CC=gcc CFLAGS=-O0
        good={debian.release(headers)}
        fails() {{ if "$@"; then exit 1; fi; }}
        running() {{
            printf '#!/bin/sh\\n[ "$1" != -r ] || exec echo %s\\n%s\\n' $1 \
                'exec /usr/bin/uname "$@"' >/usr/local/bin/uname
            chmod +x /usr/local/bin/uname
        }}
        add_good() {{
            mkdir -p /lib/modules/$good
            ln -s {headers} /lib/modules/$good/build
            # DKMS 3.2 runs depmod only for a kernel that has modules.
            cp {DEBIAN_MAIN.module("gpio_backlight")} /lib/modules/$good
            depmod $good 2>/dev/null
            running $good
        }}
        add_unsuitable() {{
            mkdir -p /lib/modules/{UNSUITABLE}/build/include
            touch /lib/modules/{UNSUITABLE}/build/Makefile
            grep -v ^CONFIG_OF= {headers}/.config \
                >/lib/modules/{UNSUITABLE}/build/.config
        }}
        be_a_pi() {{
            mkdir -p /sys/firmware/devicetree/base/__overrides__
            printf 'raspberrypi,model\\0%s\\0' $1 \
                >/sys/firmware/devicetree/base/compatible
        }}
        stanza() {{
            printf '%s\\n' '' "Package: $1" 'Version: 1' 'Architecture: all' \\
                'Maintainer: none' 'Description: none' "$2"
        }}
        # has_package NAME FILE...
        has_package() {{
            stanza $1 'Status: install ok installed' >>/var/lib/dpkg/status
            list=/var/lib/dpkg/info/$1.list; shift
            printf '%s\\n' /. "$@" >$list
        }}
        apt_offers() {{
            for name; do stanza $name Filename:.; done >/var/lib/apt/Packages
            echo 'deb [trusted=yes] file:/var/lib/apt ./' \\
                >/etc/apt/sources.list
            apt-get -qq -oAPT::Sandbox::User=root update
        }}
        state() {{
            echo "@@"
            dkms status
            find /lib/modules/ /boot /etc/flash-kernel /etc/initramfs-tools \
                /usr/lib/dracut /usr/local -name '*kyocera*' |
                sed 's/.xz$//' | sort
            ls -d /usr/src/panel-* /usr/share/panel-*/*/* 2>/dev/null || true
            if loads=$(modinfo -k $good panel-kyocera-dpi 2>/dev/null); then
                echo "loads: $(echo "$loads" | sed -n 's/^version: *//p')."
            fi
            echo "@@"
        }}
        {script}""")
    return output.split("@@\n")
