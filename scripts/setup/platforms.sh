# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# The kernels and the architectures of the QEMU tests. install-deps.sh and the
# Python code both read this file, so keep to one name='value' on each line.

# The Linux series that most tests use, and an older one that only Debian 12 has
main_series='6.12'
old_series='6.1'
# Where make test-newest looks for a kernel
newest_suites='trixie-backports sid'

# Debian's name, the GNU triplet, the kernel's ARCH, Debian's kernel flavour, and QEMU
arm32='armhf arm-linux-gnueabihf arm armmp qemu-system-arm'
arm64='arm64 aarch64-linux-gnu arm64 arm64 qemu-system-aarch64'
