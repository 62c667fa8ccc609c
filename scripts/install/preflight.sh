#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Fail, naming all that is missing, unless install-all can run on this board.
set -eu

here=$(dirname "$0")
release=$(uname -r)
headers=/lib/modules/$release/build

missing=
packages=
lacks() {
	missing="$missing  $1\n"
	packages="$packages $2"
}

need_command() {
	command -v "$1" >/dev/null || lacks "$1" "$2"
}

need_command dkms dkms
need_command gcc gcc
for variable in $(sh "$here/../kbuild/toolchain.sh" "$headers"); do
	case $variable in
	CC=clang) need_command clang clang ;;
	LD=ld.lld) need_command ld.lld lld ;;
	esac
done
need_command pkg-config pkgconf
if [ ! -f /usr/include/xf86drm.h ] && ! pkg-config --exists libdrm 2>/dev/null; then
	lacks "libdrm's headers" libdrm-dev
fi
[ -f /usr/include/stdio.h ] || lacks "the C library's headers" libc6-dev
if "$here/pi-overlay.sh" --is-pi; then
	need_command dtc device-tree-compiler
	"$here/pi-overlay.sh" --check
fi
if [ ! -f "$headers/Makefile" ]; then
	case $release in
	*+rpt-*) package=linux-headers-${release#*+rpt-} ;;
	*-v[678]+ | *-v7l+) package=raspberrypi-kernel-headers ;;
	*) package=linux-headers-$release ;;
	esac
	lacks "the headers of Linux $release (if apt has only later ones, upgrade and reboot)" \
		"$package"
fi

if [ -n "$missing" ]; then
	printf 'Nothing was installed. Missing:\n%bRun: sudo apt install%s\n' "$missing" \
		"$packages" >&2
	exit 1
fi

needed=$(sh "$here/../kbuild/kernel-lacks.sh" "$release" "$headers/.config")
if [ -n "$needed" ]; then
	echo "Nothing was installed. The driver needs $needed" >&2
	exit 1
fi
