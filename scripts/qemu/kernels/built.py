# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that are built from Debian's source, for KUnit and KASAN."""

import functools
from dataclasses import dataclass, replace
from pathlib import Path

from qemu import cache
from qemu.host import SetupError, run, run_long
from qemu.kernels.base import CROSS, CROSS_COMPILE, JOBS, Kernel, settings
from qemu.platforms import MAIN_SERIES, OLD_SERIES

CONFIGS = Path(__file__).parent / "config"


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
            raise SetupError(f"Linux {self.series} dropped these options: "
                             + ", ".join(sorted(lost)))
        run_long(f"Building kernel {self.name}, once", path / "build.log",
                 *make, "zImage", "modules")


PLAIN = BuiltKernel(f"{MAIN_SERIES}-plain", MAIN_SERIES, ("main-series",))
DEBUG_MAIN = BuiltKernel(MAIN_SERIES, MAIN_SERIES,
                         ("main-series", "debug", "kunit-helpers"))
DEBUG_OLD = BuiltKernel(OLD_SERIES, OLD_SERIES, ("old-series", "debug"))
CORE_ONLY = replace(DEBUG_MAIN, core_only=True)
