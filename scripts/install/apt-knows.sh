#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Print those of the named packages that apt can install.
set -eu

for package; do
	# Given an unknown name, apt takes it for a pattern and lists others.
	LC_ALL=C apt-cache policy "$package" 2>/dev/null | grep -A2 -xF "$package:" |
		grep -q 'Candidate: [0-9]' || continue
	echo "$package"
done
