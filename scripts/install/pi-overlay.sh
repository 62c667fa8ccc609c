#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Put the Raspberry Pi overlay where the firmware looks, and print the lines for
# config.txt. The package has this as kyocera-pi-overlay.
set -eu

name=vc4-kms-dpi-kyocera
tree=/sys/firmware/devicetree/base

die() {
	echo "$*" >&2
	exit 1
}

has_compatible() {
	grep -qsa "$1" $tree/compatible
}

# Only the vendor's trees have parameters, and the labels that the overlay needs.
is_pi() {
	has_compatible raspberrypi, && [ -d $tree/__overrides__ ]
}

find_folder() {
	for folder in /boot/firmware/current/overlays /boot/firmware/overlays /boot/overlays; do
		[ ! -d $folder ] || return 0
	done
	return 1
}

need_folder() {
	is_pi || die "This is not a Raspberry Pi with the vendor's device tree."
	find_folder || die "There is no /boot/firmware/overlays. Is the boot partition mounted?"
	[ -w "$folder" ] || die "Cannot write to $folder. Run this as root, with it mounted read-write."
}

print_lines() {
	config=/boot/firmware/config.txt
	[ "$folder" != /boot/overlays ] || config=/boot/config.txt

	echo "Add this to $config, after dtoverlay=vc4-kms-v3d, and reboot:"
	echo
	echo "    dtoverlay=$name,tcg057vglga,rgb666-padhi,backlight-pwm"
	if has_compatible brcm,bcm2712; then
		echo "    dtparam=backlight-pwm-chan=2,vdd-gpio=26"
	elif has_compatible brcm,bcm2711; then
		echo "    dtparam=clock-frequency=27000000,vdd-gpio=26"
		echo
		echo "Leave out clock-frequency unless the panel is 640 wide."
	else
		echo "    dtparam=vdd-gpio=26"
		echo
		echo "This Pi may not make the clock of a 640-wide panel; --check measures it."
	fi
	echo
	echo "Put in your own model (tcg043wqlbaann, tcg057qvlcp, tcg057vglga, tcg104vglaaann or"
	echo "thg062hvlah), wiring and pins; see boards.md. A TCG043 also needs enable-gpio=27."
	echo "Turn I2C, SPI and the serial console off."
	if command -v flash-kernel >/dev/null; then
		echo "flash-kernel replaces $folder at each kernel upgrade. Run this again after one."
	fi
}

case ${1:-} in
--is-pi) is_pi ;;
--check) need_folder ;;
--remove) if find_folder; then rm -f "$folder/$name.dtbo"; fi ;;
-*) die "Usage: kyocera-pi-overlay [--remove]" ;;
*)
	need_folder
	# A full partition must not leave half a file under the name that boots.
	if ! cp "${1:-/usr/share/panel-kyocera-dpi/overlays/$name.dtbo}" "$folder/$name.new"; then
		rm -f "$folder/$name.new"
		exit 1
	fi
	mv "$folder/$name.new" "$folder/$name.dtbo"
	echo "Installed $folder/$name.dtbo"
	print_lines
	;;
esac
