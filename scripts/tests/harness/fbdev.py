# SPDX-License-Identifier: GPL-2.0-only
"""The guest's framebuffer device, which most tests leave turned off."""

BLANK = "/sys/class/graphics/fb0/blank"
# Kernel options that create fb0, with and without a console on it
FBCON = "drm_kms_helper.fbdev_emulation=1"
FBDEV_ONLY = f"{FBCON} fbcon=map:1"
