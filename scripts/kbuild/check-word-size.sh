#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Fail if this system's own compiler cannot build for its running kernel.
set -eu

if [ "$(uname -m)" = aarch64 ] && [ "$(getconf LONG_BIT 2>/dev/null)" = 32 ]; then
	echo "This is a 32-bit system on a 64-bit kernel, for which it cannot build a module." \
		"On Raspberry Pi OS, add arm_64bit=0 to config.txt and reboot, or use the" \
		"64-bit image. A Pi 5 has only 64-bit kernels." >&2
	exit 1
fi
