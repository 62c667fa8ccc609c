#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Print the make variables for a kernel that was not built with gcc and GNU ld.
# Kbuild does not remember them. DKMS chooses the same tools by itself.
set -eu

build=${1:?usage: toolchain.sh KERNEL_BUILD_DIRECTORY}

has() {
	grep -qsx "CONFIG_$1=y" "$build/.config" "$build/include/config/auto.conf"
}

if has CC_IS_CLANG; then
	echo CC=clang
	! has AS_IS_GNU || echo LLVM_IAS=0
fi
! has LD_IS_LLD || echo LD=ld.lld
