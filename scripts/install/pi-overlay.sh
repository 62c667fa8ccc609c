#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Put the Raspberry Pi overlay where the firmware looks, and print the lines for
# config.txt. The package has this as kyocera-pi-overlay.
set -eu

name=vc4-kms-dpi-kyocera
tree=/sys/firmware/devicetree/base
flash_kernel=/etc/flash-kernel/dtbs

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

boot=/boot
for mark in config.txt overlays current; do
	[ ! -e /boot/firmware/$mark ] || boot=/boot/firmware
done

# read_config FILE: its lines, and those of the files that it includes. Each is read once.
read_config() {
	file=$(realpath -q "$boot/$1") && [ -f "$file" ] || return 0
	case $read_files in *"<$file>"*) return 0 ;; esac
	read_files="$read_files<$file>"

	while read -r word name _; do
		if [ "$word" = include ]; then read_config "$name"; else echo "$word"; fi
	done <<EOF
$(tr -d '\0' <"$file" | tr '\r' '\n' | LC_ALL=C sed 's/#.*//; s/^[^ -~]*//')
EOF
}

# Every value, whatever its section: another boot may take another.
values_of() {
	read_files=
	{ read_config config.txt && read_config tryboot.txt; } | sed -n "s/^$1=//p"
}

# What the firmware may put before an overlay's name, at this boot or a later one
firmware_prefixes() {
	for overlays in overlays/ $(values_of overlay_prefix); do
		for os in "" current/ $(values_of os_prefix); do
			[ ! -d "$(dirname "$boot/$os$overlays-")" ] || echo "$boot/$os$overlays"
		done
	done

	# Without a README under its prefix, a system takes the shared overlays.
	overlays=$(values_of overlay_prefix | tail -n 1)
	for os in $(values_of os_prefix); do
		if [ -d "$boot/$os" ] && [ ! -f "$boot/$os${overlays:=overlays/}README" ]; then
			echo "$boot/$overlays"
		fi
	done
}

places() {
	firmware_prefixes | sort -u | sed "s|\$|$name.dtbo|"
	# Ubuntu fills each new kernel's overlays folder from here too.
	if [ -d $flash_kernel ] || command -v flash-kernel >/dev/null; then
		echo "$flash_kernel/overlays/$name.dtbo"
	fi
}

need_folder() {
	is_pi || die "This is not a Raspberry Pi with the vendor's device tree."
	[ -n "$(firmware_prefixes)" ] ||
		die "There is no /boot/firmware/overlays. Is the boot partition mounted?"
	[ -w $boot ] || die "Cannot write to $boot. Run this as root, with it mounted read-write."
}

# A full partition must not leave half a file under a name that boots.
copy() {
	for place in $(places); do
		mkdir -p "${place%/*}"
		if ! cp "${1:-/usr/share/panel-kyocera-dpi/overlays/$name.dtbo}" "$place.new"; then
			rm -f "$place.new"
			exit 1
		fi
		mv "$place.new" "$place"
		echo "Installed $place"
	done
}

# With those in a slot that Ubuntu has retired, and may bring back
copies() {
	for place in $(places) "$boot"/*/overlays/"$name.dtbo"; do
		[ ! -f "$place" ] || echo "$place"
	done
}

print_lines() {
	if has_compatible brcm,bcm2712; then
		own=backlight-pwm-chan=2,
		clock="The Pi 5 needs no clock-frequency."
	elif has_compatible brcm,bcm2711; then
		own="clock-frequency=27000000,"
		clock="Leave out clock-frequency unless the panel is 640 pixels wide."
	else
		own=
		clock="This Pi may not generate the clock for 640 pixels. --check measures it."
	fi
	cat <<EOF

Add these lines to $boot/config.txt, under [all] and after dtoverlay=vc4-kms-v3d:

    dtoverlay=$name,tcg057vglga,rgb666-padhi,backlight-pwm
    dtparam=${own}vdd-gpio=26
    gpio=0-8=op,dl

- Change the model, the bus format and the pins to yours (Documentation/boards.md).
- $clock
- A TCG043 also needs enable-gpio=27, and buffers (Documentation/wiring.md).
- Keep the gpio= line. It shortens the time during which the Pi's pull-up resistors
  feed the unpowered panel.
- Turn off I2C, SPI and the serial console, because the panel needs their pins.

Reboot with the panel unplugged, and run: sudo kyocera-testcard --check
Measure the cable before you plug it in, because a mirrored cable can destroy the panel.
EOF
}

case ${1:-} in
--is-pi) is_pi ;;
--check) need_folder ;;
--remove) copies | xargs -r rm -f ;;
--renew) [ -z "$(copies)" ] || copy "${2:-}" ;;
-*) die "Usage: kyocera-pi-overlay [--remove | --renew]" ;;
*)
	need_folder
	copy "${1:-}"
	print_lines
	;;
esac
