# SPDX-License-Identifier: GPL-2.0-only
"""Running kyocera-testcard --check, in a guest or on a tree alone."""

import re
import subprocess

from bench.report import CHECK, OF_VBLANKS, parse
from boarddtb.tree import Tree

# An idle QEMU skips ahead before it raises PL111's vblank, so the guest is
# kept busy while it measures, on a slower clock.
SLOW_CLOCK = ("-icount", "shift=4,sleep=off")
BUSY = (f"(while :; do :; done) & {CHECK}; code=$?; kill $!; "
        "wait $! 2>/dev/null; (exit $code)")


def texts(status, report, without):
    """Each finding with what stands under it, but for those that match"""
    return ["\n".join(finding).strip() for finding in parse(status, report)
            if not re.search(without, finding.line)]


def check(guest, timed=False):
    """Unless `timed`, leave out what is said of the emulated vblanks."""
    status, guest.report = guest.attempt(BUSY if timed else CHECK)
    return texts(status, guest.report, "^$" if timed else OF_VBLANKS)


def tree_command(program, blob, limits=""):
    """Run a host build where /sys holds that tree, and /dev nothing.

    /boot and /dev are the folders "boot" and "dev" beside the blob. A test
    may also put files into the blob's ".sys" folder.
    """
    base = blob.with_suffix(".sys") / "firmware/devicetree/base"
    for node in Tree(blob).nodes:
        directory = base / node.path.lstrip("/")
        directory.mkdir(parents=True, exist_ok=True)
        for name, value in node.raw.items():
            (directory / name).write_bytes(value)
    for name in ("boot", "dev"):
        blob.with_name(name).mkdir(exist_ok=True)
    return ["env", "ASAN_OPTIONS=detect_leaks=0", "unshare", "-rm", "sh",
            "-ec", 'mount --bind "$1" /sys; mount --bind "$2/boot" /boot; '
            f'mount --bind "$2/dev" /dev; {limits} exec "$3" --check', "sh",
            blob.with_suffix(".sys"), blob.parent, program]


def run_on_tree(program, blob, limits=""):
    return subprocess.run(tree_command(program, blob, limits), text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def check_tree(program, blob):
    done = run_on_tree(program, blob)
    return texts(done.returncode, done.stdout, "Linux created no device|"
                 "mount -t debugfs|cannot read the kernel log")


def expect(findings, *patterns):
    assert len(findings) == len(patterns), findings
    for pattern in patterns:
        assert any(re.search(pattern, line, re.M) for line in findings), (
            pattern, findings)
