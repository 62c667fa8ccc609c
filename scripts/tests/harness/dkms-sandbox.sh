#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Run a script from standard input as root of a private mount namespace, where
# apt, dpkg and dkms write to scratch space and see none of the host's kernels.
set -eu

if [ "${1:-}" != --inside ]; then
	exec unshare --map-root-user --mount "$0" --inside "$@"
fi
scratch=${2:?usage: dkms-sandbox.sh EMPTY_DIRECTORY <SCRIPT}

mount -t tmpfs scratch "$scratch"
# Made here so that they belong to us, whoever owns the host's.
for directory in bin sbin src share/doc share/man/man1 share/lintian/overrides lib/modules \
	lib/dracut; do
	mkdir -p "$scratch/upper/usr/$directory"
done
mkdir -p "$scratch/upper/etc" "$scratch/dpkg/updates" "$scratch/dpkg/info"
cp /var/lib/dpkg/status "$scratch/dpkg"
cp /var/lib/dpkg/info/format "$scratch/dpkg/info"
for top in usr etc; do
	mkdir -p "$scratch/work/$top"
	mount -t overlay $top /$top \
		-o "userxattr,lowerdir=/$top,upperdir=$scratch/upper/$top,workdir=$scratch/work/$top"
done
mount --bind "$scratch/dpkg" /var/lib/dpkg
mkdir -p /etc/initramfs-tools /etc/flash-kernel /usr/share/initramfs-tools
for directory in /lib/modules /var/lib/dkms /var/log /boot /usr/local /sys/firmware \
	/etc/initramfs-tools /etc/flash-kernel /usr/share/initramfs-tools \
	/etc/apt /var/lib/apt /var/cache/apt; do
	mount -t tmpfs empty $directory
done
mkdir /usr/local/bin /etc/apt/apt.conf.d /etc/apt/preferences.d /etc/apt/sources.list.d

cd "$scratch"
PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin exec sh -euc "$(cat)"
