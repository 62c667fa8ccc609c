#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# For dracut, what initramfs-hook.sh is for initramfs-tools. In host-only mode, dracut
# takes the display controller but not a panel driver that is not loaded yet.
# shellcheck disable=SC2154 # dracut sets the variables

installkernel() {
	local name

	# dracut installs the drivers that the user has named only after this.
	if {
		find "$initdir" -name '*.ko*'
		for name in $add_drivers $force_drivers; do
			printf '/%s.ko\n' "$name" "${name//_/-}"
		done
	} | grep -Eq "$(sh "$moddir/initramfs-hook.sh" controllers)"; then
		hostonly='' instmods panel-kyocera-dpi gpio_backlight pwm_bl =drivers/pwm
	fi
}
