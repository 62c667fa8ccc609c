# SPDX-License-Identifier: GPL-2.0-only
"""What every kernel provides, and Debian's kernel source."""

import functools
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from qemu import cache
from qemu.host import run, run_long
from qemu.platforms import ARM32, MAIN_SERIES, Architecture

CROSS_COMPILE, CROSS = ARM32.cross_compile, ARM32.make_variables
JOBS = f"-j{len(os.sched_getaffinity(0))}"


@functools.cache
def source(series: str = MAIN_SERIES) -> Path:
    """Return Debian's source of that Linux series, unpacked."""
    package = f"linux-source-{series}"
    version = run("dpkg-query", "-W", "-f=${Version}", package)

    def unpack(path: Path) -> None:
        run_long(f"Unpacking Linux {version}", path / "unpack.log",
                 "tar", "-xf", f"/usr/src/{package}.tar.xz", "-C", path)

    # Kbuild cannot take the ~ of a Debian version in every path.
    name = f"source-{series}-{cache.digest(version)}"
    return cache.entry(name, unpack) / package


def settings(text: str) -> list[str]:
    return [line for line in text.splitlines()
            if line.startswith(("CONFIG_", "# CONFIG_"))]


@functools.cache
def _modules_under(root: Path) -> dict[str, Path]:
    return {path.name.split(".")[0].replace("-", "_"): path
            for path in root.rglob("*.ko*")
            if re.search(r"\.ko(\.xz)?$", path.name)}


@dataclass(frozen=True)
class Kernel:
    name: str
    series: str  # of Debian's source, which has the boards' trees
    # Boot it with the driver's core alone, as mainline would have it.
    core_only: bool = field(default=False, kw_only=True)
    arch: Architecture = field(default=ARM32, kw_only=True)

    @property
    def source(self) -> Path:
        return source(self.series)

    @property
    def tree(self) -> Path:
        """The build directory, for modules to be built against."""
        raise NotImplementedError

    @property
    def image(self) -> Path:
        return self.tree / "arch/arm/boot/zImage"

    def boot_image(self, ram: int) -> Path:
        """Return what QEMU loads on a machine whose RAM starts at `ram`."""
        return self.image

    @property
    def release(self) -> str:
        return (self.tree /
                "include/config/kernel.release").read_text().strip()

    @property
    def module_root(self) -> Path:
        return self.tree

    def module(self, name: str) -> Path | None:
        """Return the module's file; None if it is built in or absent."""
        return _modules_under(self.module_root).get(name.replace("-", "_"))

    def option(self, name: str) -> str:
        """Return "y", "m", or "" for an option that is off."""
        found = re.search(f"^CONFIG_{name}=(.*)",
                          (self.tree / ".config").read_text(), re.M)
        return found[1] if found else ""
