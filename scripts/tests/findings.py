# SPDX-License-Identifier: GPL-2.0-only
"""Running kyocera-testcard --check, in a guest or on a tree alone."""

import re
import subprocess

from boarddtb.tree import Tree

# An idle QEMU skips ahead before it raises PL111's vblank, so the guest is
# kept busy while it measures, on a slower clock.
SLOW_CLOCK = ("-icount", "shift=4,sleep=off")
BUSY = ("(while :; do :; done) & kyocera-testcard --check; code=$?; kill $!; "
        "wait $! 2>/dev/null; (exit $code)")


def parse(status, report):
    """Return the findings. The exit status must agree with them."""
    findings = re.findall(r"^(?:FAULT|NOTE): .*", report, re.M)
    assert status == any(line.startswith("FAULT") for line in findings), report
    assert report.endswith("found.\n"), report
    return findings


def without(pattern, findings):
    return [line for line in findings if not re.search(pattern, line)]


def check(guest, timed=False):
    """Unless `timed`, leave out what is said of the emulated vblanks."""
    status, guest.report = guest.attempt(
        BUSY if timed else "kyocera-testcard --check")
    findings = parse(status, guest.report)
    return findings if timed else without(
        "the real pixel clock|no vblank came", findings)


def check_tree(program, blob):
    """Run a host build where /sys holds that tree and nothing else."""
    base = blob.with_suffix(".sys") / "firmware/devicetree/base"
    for node in Tree(blob).nodes:
        directory = base / node.path.lstrip("/")
        directory.mkdir(parents=True)
        for name, value in node.raw.items():
            (directory / name).write_bytes(value)
    done = subprocess.run(
        ["unshare", "-rm", "sh", "-ec", 'mount --bind "$1" /sys; "$2" --check',
         "sh", blob.with_suffix(".sys"), program], text=True,
        env={"ASAN_OPTIONS": "detect_leaks=0", "PATH": "/usr/bin:/bin"},
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return without("Linux made no device|cannot see who holds each pin",
                   parse(done.returncode, done.stdout))


def expect(findings, *patterns):
    assert len(findings) == len(patterns), findings
    for pattern in patterns:
        assert any(re.search(pattern, line) for line in findings), (
            pattern, findings)
