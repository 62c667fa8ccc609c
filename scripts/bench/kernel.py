# SPDX-License-Identifier: GPL-2.0-only
"""What the bench needs of a kernel, and those it builds from source."""

import functools
import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from . import cache
from .host import BenchError, run, run_long
from .platforms import ARM32, MAIN_SERIES, OLD_SERIES, Architecture

CROSS_COMPILE, CROSS = ARM32.cross_compile, ARM32.make_variables
JOBS = f"-j{len(os.sched_getaffinity(0))}"
CONFIGS = Path(__file__).parent / "config"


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


@dataclass(frozen=True)
class BuiltKernel(Kernel):
    """Built from Debian's source on first use."""

    fragments: tuple[str, ...] = ()

    @functools.cached_property
    def tree(self) -> Path:
        key = cache.digest(str(self.source), *self._wanted(),
                           run(f"{CROSS_COMPILE}gcc", "--version"))
        return cache.entry(f"kernel-{self.name}-{key}", self._build)

    def _wanted(self) -> list[str]:
        return [line for name in ("base", *self.fragments) for line in
                settings((CONFIGS / f"{name}.config").read_text())]

    def _build(self, path: Path) -> None:
        make = ("make", "-C", str(self.source), f"O={path}", JOBS, *CROSS)
        config = path / ".config"
        run(*make, "tinyconfig")
        with config.open("a") as out:
            out.write("\n".join(self._wanted()) + "\n")
        run(*make, "olddefconfig")
        lost = set(self._wanted()) - set(settings(config.read_text()))
        if lost:
            raise BenchError(f"Linux {self.series} dropped these options: "
                             + ", ".join(sorted(lost)))
        run_long(f"Building kernel {self.name}, once", path / "build.log",
                 *make, "zImage", "modules")


PLAIN = BuiltKernel(f"{MAIN_SERIES}-plain", MAIN_SERIES, ("main-series",))
DEBUG_6_12 = BuiltKernel(MAIN_SERIES, MAIN_SERIES,
                         ("main-series", "debug", "kunit-helpers"))
DEBUG_6_1 = BuiltKernel(OLD_SERIES, OLD_SERIES, ("old-series", "debug"))
CORE_6_12 = replace(DEBUG_6_12, core_only=True)
