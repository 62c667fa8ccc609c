#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Succeed if the first kernel release is older than the second, by its first
# three numbers. BusyBox's sort cannot always tell.
exec awk -v one="${1:?usage: is-older.sh RELEASE RELEASE}" -v other="${2:?}" 'BEGIN {
	split(one, a, ".")
	split(other, b, ".")
	for (i = 1; i <= 3; i++)
		if (int(a[i]) != int(b[i]))
			exit int(a[i]) > int(b[i])
	exit 1
}'
