#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Fail if the root file system is in RAM, where an installed module is lost at the
# reboot. The Debian package runs this as its preinst.
set -eu

# A container or a chroot may be building an image. Only the host sees kthreadd.
grep -qsx kthreadd /proc/2/comm || exit 0
[ "$(stat -Lc %d:%i /)" = "$(stat -Lc %d:%i /proc/1/root 2>/dev/null)" ] || exit 0

# The type of the file system that takes what is written to /
writes_go_to() {
	awk '{ type[$2] = $3 } $2 == "/" { options = $4 }
		END {
			path = "/"
			if (match(options, /upperdir=[^,]*/))
				path = substr(options, RSTART + 9, RLENGTH - 9)
			while (path != "" && !(path in type))
				sub(/\/?[^\/]*$/, "", path)
			print type[path == "" ? "/" : path]
		}' /proc/mounts
}

case $(writes_go_to) in
tmpfs | ramfs | rootfs) ;;
# The initramfs may have left the overlay's tmpfs out of sight.
overlay) grep -Eq '(^| )(overlayroot=tmpfs|boot=overlay|systemd.volatile=overlay)' /proc/cmdline ||
	exit 0 ;;
*) exit 0 ;;
esac

echo "The root file system is in RAM, so any change to the driver is lost at the reboot." >&2
if grep -qsa raspberrypi, /sys/firmware/devicetree/base/compatible; then
	echo "Run sudo raspi-config, and under Performance Options turn off Overlay File System." >&2
fi
cat >&2 <<'EOF'
With overlayroot, put overlayroot=disabled in place of overlayroot=tmpfs on the
kernel command line, or add it there. Reboot, and run this again. If the system
always runs from RAM, add the driver to its image instead.
EOF
exit 1
