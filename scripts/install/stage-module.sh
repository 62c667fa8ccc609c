#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Copy what DKMS needs, without any build output, into a new directory.
set -eu

mkdir "${1:?usage: stage-module.sh NEW_DIRECTORY}"
stage=$(realpath "$1")
cd "$(dirname "$0")/../.."
cp -r --parents Makefile Kconfig dkms.conf drivers/Makefile drivers/*.h drivers/kyocera-dpi-*.c \
	scripts/kbuild "$stage"
