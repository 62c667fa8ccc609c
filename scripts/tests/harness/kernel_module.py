# SPDX-License-Identifier: GPL-2.0-only
"""Where the kernel module is, once it is built or installed."""

MODULE = "drivers/panel-kyocera-dpi.ko"


def installed(root):
    return [path.relative_to(root).parts[:3]
            for path in root.rglob("panel-kyocera-dpi.ko*")]
