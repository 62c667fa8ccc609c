# SPDX-License-Identifier: GPL-2.0-only
"""The kernel series and the architectures that platforms.sh states."""

import re
from typing import NamedTuple

from qemu.host import REPO

_STATED = dict(re.findall(r"^(\w+)='(.*)'$", (
    REPO / "scripts/setup/platforms.sh").read_text(), re.M))


class Architecture(NamedTuple):
    debian: str
    triplet: str
    linux: str
    flavour: str  # of Debian's kernel
    qemu: str

    @property
    def cross_compile(self) -> str:
        return f"{self.triplet}-"

    @property
    def make_variables(self) -> tuple[str, str]:
        return f"ARCH={self.linux}", f"CROSS_COMPILE={self.cross_compile}"


MAIN_SERIES = _STATED["main_series"]
OLD_SERIES = _STATED["old_series"]
NEWEST_SUITES = _STATED["newest_suites"].split()
ARM32 = Architecture(*_STATED["arm32"].split())
ARM64 = Architecture(*_STATED["arm64"].split())
