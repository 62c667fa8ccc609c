# SPDX-License-Identifier: GPL-2.0-only
"""A board's root for the real dkms and dpkg, and the release before this."""

import re
from pathlib import Path

from bench import cache, debian
from bench.host import REPO, BenchError, run
from bench.kernel import CROSS, CROSS_COMPILE, JOBS

SANDBOX = Path(__file__).parent / "dkms-sandbox.sh"
IDENTITY = ("DEBFULLNAME=Test Suite", "DEBEMAIL=suite@example.org")
UNSUITABLE = "6.99.0-no-of"
VERSION = re.search(r'PACKAGE_VERSION="(.*)"',
                    (REPO / "dkms.conf").read_text())[1]
RELEASE_1_0_0 = "d193992"
# What "state" says of the module that modprobe would load
OLD, NEW = "loads: .\n", f"loads: {VERSION}.\n"


def release_1_0_0(series):
    """Return a directory with its source, its package and its make install."""
    headers = debian.headers(series, "armhf")

    def build(path):
        try:
            run("git", "-c", f"safe.directory={REPO}", "-C", REPO, "archive",
                "--prefix=source/", "-o", path / "source.tar", RELEASE_1_0_0)
        except BenchError as error:
            raise BenchError("The upgrade tests need a clone with its history:"
                             f" git fetch --unshallow\n{error}") from None
        run("tar", "-xf", "source.tar", cwd=path)
        run("cp", "-r", "source", "built", cwd=path)
        make = ("make", "-C", path / "built")
        run("env", *IDENTITY, *make, "deb")
        run(*make, JOBS, *CROSS, f"KDIR={headers}", "install",
            f"DESTDIR={path}/root")

    return cache.entry(f"release-{RELEASE_1_0_0}-{cache.digest(str(headers))}",
                       build)


def plain_1_0_0(series):
    """Return shell that puts back what that release's make install wrote."""
    return (f"cp -r {release_1_0_0(series)}/root/lib/modules/$good "
            "/lib/modules; depmod $good")


def sandboxed(directory, series, script):
    """Run `script` on a board whose kernel is $good. Return its sections.

    Each call of "state" ends one section, and is the next.
    """
    headers = debian.headers(series, "armhf")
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
        state() {{
            echo "@@"
            dkms status
            find /lib/modules /boot /usr/local/bin -name '*kyocera*' |
                sed 's/.xz$//' | sort
            ls -d /usr/src/panel-* /usr/share/panel-*/*/* 2>/dev/null || true
            if loads=$(modinfo -k $good panel-kyocera-dpi 2>/dev/null); then
                echo "loads: $(echo "$loads" | sed -n 's/^version: *//p')."
            fi
            echo "@@"
        }}
        {script}""")
    return output.split("@@\n")
