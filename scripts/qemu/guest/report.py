# SPDX-License-Identifier: GPL-2.0-only
"""Reading what kyocera-testcard --check prints."""

import re
from typing import NamedTuple

from qemu.guest.emulator import Guest
from qemu.host import SetupError

# Not to the terminal, at which each finding would be wrapped
CHECK = ("kyocera-testcard --check >/tmp/report; code=$?; cat /tmp/report; "
         "(exit $code)")
# QEMU's vblanks keep no time unless the guest is busy, on a slow clock.
OF_VBLANKS = "the real pixel clock|pixel clock was not measured"
INCOMPLETE = "The check was incomplete, and found no fault."


class Finding(NamedTuple):
    line: str
    below: str  # its evidence, or several lines to write

    @property
    def is_fault(self) -> bool:
        return self.line.startswith("FAULT")

    @property
    def source(self) -> str:
        """The device tree source that it says to write, if any"""
        if found := re.search(r"[Ii]n (/\S*), write: (.*;)$", self.line):
            return f"&{{{found[1]}}} {{ {found[2]} }};"
        found = re.search(r"Write: (&{/} {.*)", self.line)
        return found[1] if found else ""

    @property
    def command(self) -> str:
        """The remedy that it says to run, if any"""
        found = re.search(r"[Rr]un: ((?:modprobe|echo) .*)", self.line)
        return found[1] if found else ""


def parse(status: int, report: str) -> list[Finding]:
    """Return the findings. The exit status must agree with them."""
    findings = [Finding(*parts) for parts in re.findall(
        r"^((?:FAULT|NOTE): .*)\n((?:  .*\n)*)", report, re.M)]
    if (status != any(finding.is_fault for finding in findings) or
            not report.endswith(("found.\n", f"{INCOMPLETE}\n"))):
        raise SetupError(f"--check returned {status} after:\n{report}")
    return findings


def check(guest: Guest) -> list[Finding]:
    return [finding for finding in parse(*guest.attempt(CHECK))
            if not re.search(OF_VBLANKS, finding.line)]
