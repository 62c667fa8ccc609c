#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Fail, naming all that is missing, unless install-all can run on this board.
set -eu

here=$(dirname "$0")
release=$(uname -r)
headers=/lib/modules/$release/build

missing=
packages=
unknown=
# lacks WHAT PACKAGE...: the first of the packages that apt knows will be advised.
lacks() {
	missing="$missing  $1\n"
	shift
	package=$("$here/apt-knows.sh" "$@" | head -n 1)
	[ -n "$package" ] && packages="$packages $package" || unknown=yes
}

# Named after the kernel's own package. A Pi's metapackage also serves the next kernel.
headers_packages() {
	case $release in *+rpt-*) echo "linux-headers-${release#*+rpt-}" ;; esac
	dpkg-query -S "/boot/vmlinuz-$release" "/lib/modules/$release/kernel" 2>/dev/null |
		sed 's/: .*//' | tr -s ', ' '\n' |
		sed -En 's/:.*//; s/-unsigned//; s/^linux-image-/linux-headers-/p
			s/-kernel$/&-headers/p'
	echo "linux-headers-$release"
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
	# shellcheck disable=SC2046 # one word per package
	lacks "the headers of Linux $release (if apt has only later ones, upgrade and reboot)" \
		$(headers_packages)
fi

if [ -n "$missing" ]; then
	printf 'Nothing was installed. Missing:\n%b' "$missing"
	[ -z "$packages" ] || echo "Run: sudo apt install$packages"
	[ -z "$unknown" ] || echo "For some of these, no package is known. Update the package lists" \
		"and try again, or get them from where this system or its kernel came from."
	exit 1
fi >&2

needed=$(sh "$here/../kbuild/kernel-lacks.sh" "$release" "$headers/.config")
if [ -n "$needed" ]; then
	echo "Nothing was installed. The driver needs $needed" >&2
	exit 1
fi
