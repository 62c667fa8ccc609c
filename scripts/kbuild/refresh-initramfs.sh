#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# After the module has changed, rebuild each initramfs that has it, or that needs it.
set -eu
PATH=$PATH:/usr/sbin:/sbin

hook=$(dirname "$0")/initramfs-hook.sh
installed_hook=/etc/initramfs-tools/hooks/panel-kyocera-dpi
dracut_module=/usr/lib/dracut/modules.d/99panel-kyocera-dpi
module=panel-kyocera-dpi

is_installed() {
	find "/lib/modules/$1/" -name "$module.ko*" 2>/dev/null | grep -q .
}

contents() {
	if command -v lsinitramfs >/dev/null; then lsinitramfs "$1"; else lsinitrd "$1"; fi
}

refresh() {
	image=/boot/initrd.img-$1
	[ -f "$image" ] || image=/boot/initramfs-$1.img
	[ -f "$image" ] || return 0

	wanted="/$module\.ko"
	! is_installed "$1" || wanted="$wanted|$(sh "$hook" controllers)"
	listing=$(contents "$image") ||
		echo "Warning: $image cannot be listed. If it has the driver, rebuild it." >&2
	printf '%s\n' "$listing" | grep -Eq "$wanted" || return 0

	echo "Refreshing $image"
	# DKMS runs its own depmod only after this.
	depmod "$1"
	if command -v update-initramfs >/dev/null; then
		update-initramfs -u -k "$1"
	else
		dracut --force "$image" "$1"
	fi || echo "Warning: $image was not refreshed, and may boot an old driver or none." >&2
}

if is_installed ""; then
	[ ! -d "${installed_hook%/*}" ] || install -m 755 "$hook" $installed_hook
	if [ -d "${dracut_module%/*}" ]; then
		install -D -m 755 "${hook%/*}/dracut-module.sh" $dracut_module/module-setup.sh
		install -m 755 "$hook" $dracut_module
	fi
else
	rm -rf $installed_hook $dracut_module
fi

# The kernels that are named, or else all
[ $# != 0 ] || set -- /lib/modules/*
for release; do
	refresh "${release##*/}"
done
