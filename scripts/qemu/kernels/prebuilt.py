# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own kernels, unmodified, and the drivers that they lack."""

import functools
import lzma
import shutil
from dataclasses import dataclass
from pathlib import Path

from qemu import cache
from qemu.host import run, say
from qemu.kernels import debian
from qemu.kernels.base import JOBS, Kernel
from qemu.platforms import ARM64, MAIN_SERIES, OLD_SERIES

# Module: its directory under drivers/gpu/drm, and what make needs to build it.
LEFT_OUT = {
    "pl111_drm": ("pl111", "CONFIG_DRM_PL111=m"),
    "mxsfb": ("mxsfb", "CONFIG_DRM_MXSFB=m"),
    "simpledrm": ("tiny", "CONFIG_DRM_SIMPLEDRM=m"),
    "fsl-dcu-drm": ("fsl-dcu", "CONFIG_DRM_FSL_DCU=m"),
    "lvds-codec": ("bridge", "CONFIG_DRM_LVDS_CODEC=m"),
    "pwm-gpio": ("../../pwm", "CONFIG_PWM_GPIO=m"),
    "led_bl": ("../../video/backlight", "CONFIG_BACKLIGHT_LED=m"),
    "rockchipdrm": ("rockchip",
                    "CONFIG_ROCKCHIP_RGB=y KCFLAGS=-DCONFIG_ROCKCHIP_RGB=1"),
}
XZ_MAGIC = b"\xfd7zXZ\0"
# Where arch/arm/Makefile puts a kernel that has Meson among its SoCs.
TEXT_OFFSET = 0x208000


@dataclass(frozen=True)
class PrebuiltKernel(Kernel):
    @functools.cached_property
    def tree(self) -> Path:
        return debian.headers(self.series, self.arch)

    @property
    def root(self) -> Path:
        return debian.image(self.series, self.arch)

    @property
    def release(self) -> str:
        return debian.release(self.tree)

    @property
    def image(self) -> Path:
        return self.root / f"boot/vmlinuz-{self.release}"

    def boot_image(self, ram: int) -> Path:
        """Unpacked here, since the guest would spend half its boot on that."""
        if self.arch == ARM64:
            return self.image

        def build(path: Path) -> None:
            packed = self.image.read_bytes()
            # The decompressor's own copy of the magic comes first.
            start = packed.index(XZ_MAGIC, packed.index(XZ_MAGIC) + 1)
            (path / "Image").write_bytes(
                lzma.LZMADecompressor().decompress(packed[start:]))
            address = f"{ram + TEXT_OFFSET:#x}"
            run("mkimage", "-A", "arm", "-C", "none", "-a", address, "-e",
                address, "-d", path / "Image", path / "uImage")
            (path / "Image").unlink()

        key = cache.digest(str(self.image), str(ram))
        return cache.entry(f"unpacked-{key}", build) / "uImage"

    @property
    def module_root(self) -> Path:
        return self.root

    def dtb(self, board: str) -> Path:
        return self.root / f"usr/lib/linux-image-{self.release}/{board}.dtb"

    def module(self, name: str) -> Path | None:
        if name not in LEFT_OUT:
            return super().module(name)
        directory, variables = LEFT_OUT[name]

        def build(path: Path) -> None:
            say(f"Building {name}, which Debian's kernel lacks")
            shutil.copytree(self.source / "drivers/gpu/drm" / directory, path,
                            dirs_exist_ok=True)
            run("make", "-C", self.tree, JOBS, *self.arch.make_variables,
                f"M={path}", *variables.split(), f"{name}.ko")

        key = cache.digest(str(self.tree), str(self.source))
        return cache.entry(f"{name}-{key}", build) / f"{name}.ko"


DEBIAN_MAIN = PrebuiltKernel(f"{MAIN_SERIES}-debian", MAIN_SERIES)
DEBIAN_ARM64 = PrebuiltKernel(f"{MAIN_SERIES}-arm64", MAIN_SERIES, arch=ARM64)
DEBIAN_OLD = PrebuiltKernel(f"{OLD_SERIES}-debian", OLD_SERIES)
