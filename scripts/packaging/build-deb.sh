#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Build the two packages from a copy of the checkout, into the given directory.
set -eu
umask 022

mkdir -p "${1:?usage: build-deb.sh OUTPUT_DIRECTORY}"
output=$(realpath "$1")
cd "$(dirname "$0")/../.."

# The package's maintainer is whoever builds it.
name=${DEBFULLNAME:-$(git config user.name 2>/dev/null || id -un)}
email=${DEBEMAIL:-$(git config user.email 2>/dev/null || echo "$(id -un)@$(uname -n)")}
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
stage=$work/panel-kyocera-dpi
scripts/install/stage-module.sh "$stage"
cp -r --parents README.md Documentation dts scripts/testcard \
	scripts/boarddtb/*.py scripts/install/pi-overlay.sh "$stage"
cp -r scripts/packaging/debian "$stage"

cd "$stage"
BUILDER="$name <$email>" perl -pi -e 's/\@BUILDER\@/$ENV{BUILDER}/' debian/control
cat >debian/changelog <<EOF
panel-kyocera-dpi ($version) unstable; urgency=medium

  * Package built from the source of version $version.

 -- $name <$email>  $(date -R)
EOF

if ! dpkg-buildpackage --build=binary --no-sign >"$work/log" 2>&1; then
	cat "$work/log" >&2
	exit 1
fi
# Older ones would match the manual's wildcard.
rm -f "$output"/panel-kyocera-dpi-dkms_*.deb "$output"/kyocera-testcard_*.deb
for deb in "$work"/*.deb; do
	cp "$deb" "$output"
	echo "Built $output/$(basename "$deb")"
done
