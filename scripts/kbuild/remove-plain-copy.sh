#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Remove what "make install" left in a kernel's modules directory. DKMS leaves it
# there on Debian, and depmod may prefer it to DKMS's own.
set -eu

modules=${1:?usage: remove-plain-copy.sh /lib/modules/RELEASE}
for copy in "$modules"/updates/drivers/panel-kyocera-dpi.ko* \
	"$modules"/extra/drivers/panel-kyocera-dpi.ko*; do
	[ -e "$copy" ] || continue
	echo "Removing $copy, which make install left"
	rm "$copy"
done
