# SPDX-License-Identifier: GPL-2.0-only
"""The kernel that LINUX names: the project's, or the user's own build."""

import os
from dataclasses import dataclass
from pathlib import Path

from qemu.host import SetupError
from qemu.kernels import debian, newest
from qemu.kernels.base import Kernel
from qemu.kernels.built import DEBUG_MAIN, DEBUG_OLD, PLAIN
from qemu.kernels.prebuilt import DEBIAN_MAIN, DEBIAN_OLD
from qemu.platforms import MAIN_SERIES, OLD_SERIES

KERNELS = {kernel.name: kernel for kernel in
           (DEBIAN_MAIN, DEBIAN_OLD, PLAIN, DEBUG_MAIN, DEBUG_OLD)}

# What the tests need of a user's kernel. The build names what the driver
# needs. Those that can be modules may be.
BUILT_IN = """ARCH_VEXPRESS VEXPRESS_CONFIG MFD_VEXPRESS_SYSREG
    CLK_SP810 CLK_VEXPRESS_OSC GPIO_GENERIC_PLATFORM SERIAL_AMBA_PL011_CONSOLE
    MODULES BLK_DEV_INITRD BINFMT_ELF BINFMT_SCRIPT DEVTMPFS PROC_FS SYSFS
    AEABI ARM_THUMB VFP COMPAT_32BIT_TIME PRINTK_TIME DEBUG_FS GPIO_SYSFS
    REGULATOR_FIXED_VOLTAGE""".split()
ANY_FORM = ["DRM_PL111", "BACKLIGHT_GPIO"]
# Options without a prompt, and one that selects each.
SELECTED = {"EVENT_TRACING": "ENABLE_DEFAULT_TRACERS",
            "PINMUX": "PINCTRL_SINGLE", "GENERIC_PINCONF": "PINCTRL_SINGLE"}
TESTS_BUILT_IN = """HIGH_RES_TIMERS MODULE_UNLOAD SUSPEND PM_DEBUG KALLSYMS
    POWER_RESET_VEXPRESS""".split()


@dataclass(frozen=True)
class OwnKernel(Kernel):
    """Only read. The board's tree still comes from Debian's source."""

    @property
    def tree(self) -> Path:
        return Path(self.name)

    def require(self, built_in: list[str]) -> None:
        if not (self.tree / ".config").is_file():
            raise SetupError(f"LINUX={self.tree} is not a kernel build "
                             "directory: it has no .config")
        lacking = {f"CONFIG_{SELECTED.get(name, name)}=y"
                   for name in (*built_in, *SELECTED)
                   if self.option(name) != "y"}
        lacking |= {f"CONFIG_{name}=y" for name in ANY_FORM
                    if not self.option(name)}
        if lacking:
            raise SetupError(f"Turn these on in {self.tree}/.config:\n  " +
                             "\n  ".join(sorted(lacking)))
        for made in (self.image, self.tree / "Module.symvers"):
            if not made.exists():
                raise SetupError(f"There is no {made}. Build the kernel for "
                                 "ARCH=arm with: make zImage modules")


def whole_matrix() -> bool:
    matrix = os.environ.get("MATRIX", "")
    if matrix not in ("", "all"):
        raise SetupError(f"MATRIX is 'all' or left out, not '{matrix}'")
    return bool(matrix)


def debug_kernels() -> list[Kernel]:
    """Those that make test builds"""
    if whole_matrix() and OLD_SERIES in debian.SERIES:
        return [DEBUG_MAIN, DEBUG_OLD]
    return [DEBUG_MAIN]


def kernel(for_tests: bool = False) -> Kernel:
    name = os.environ.get("LINUX") or DEBIAN_MAIN.name
    if name == "newest":
        return newest.kernel()
    if name in KERNELS:
        if KERNELS[name].series not in debian.SERIES:
            raise SetupError(f"LINUX={name} needs Linux {OLD_SERIES}, which "
                             "only Debian 12 has")
        return KERNELS[name]
    directory = Path(name).expanduser().resolve()
    if not directory.is_dir():
        raise SetupError(f"Unknown LINUX '{name}'. Give a kernel build "
                         "directory, or one of " + ", ".join(KERNELS) +
                         ", newest")
    own = OwnKernel(str(directory), MAIN_SERIES)
    own.require(BUILT_IN + (TESTS_BUILT_IN if for_tests else []))
    return own
