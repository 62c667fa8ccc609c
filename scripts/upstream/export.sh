#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Write the driver as a patch series for a kernel tree, which is only read.
# The commits are made in a scratch repository of the three files they edit.
# The whole driver is for a vendor's tree, and its core alone for mainline.
set -eu

die() {
	echo "$*" >&2
	exit 1
}

[ -n "${1:-}" ] || die "Name the kernel tree: make upstream-patches KSRC=<directory>"
panels=drivers/gpu/drm/panel
if [ ! -f "$1/MAINTAINERS" ] || [ ! -f "$1/$panels/Kconfig" ]; then
	die "KSRC=$1 is not a full kernel source tree: it has no MAINTAINERS or $panels"
fi
kernel=$(realpath "$1")
output=$(realpath -m "${2:?usage: export.sh KERNEL_SOURCE OUTPUT_DIRECTORY}")
texts=$(realpath "$(dirname "$0")")
top=$texts/../..
bindings=Documentation/devicetree/bindings/display/panel
driver=$panels/kyocera
core=$panels/panel-kyocera-dpi.c

for path in $driver $core; do
	[ ! -e "$kernel/$path" ] || die "$kernel already has $path"
done
release=$(sed -En 's/^(VERSION|PATCHLEVEL) = //p' "$kernel/Makefile" | paste -sd.)
if sh "$top/scripts/kbuild/is-older.sh" "$release" 5.10; then
	die "The series needs Linux 5.10 or later, not $release"
fi
missing=$(sh "$top/scripts/kbuild/missing-features.sh" "$kernel")
# get_orientation came with Linux 6.0, so a later kernel that lacks it has dropped it.
if [ "${release%.*}" != 5 ] && echo "$missing" | grep -q GET_ORIENTATION; then
	die "This kernel has dropped get_orientation, so rotation could be applied twice." \
		"Update panel-kyocera-dpi."
fi

identity() {
	git -C "$1" -c user.useConfigOnly=true var GIT_AUTHOR_IDENT 2>/dev/null
}
author=$(identity "$kernel" || identity "$top") ||
	die "The author comes from git: set user.name and user.email with git config"
author="${author%>*}>"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$kernel" && cp --parents MAINTAINERS $panels/Kconfig $panels/Makefile "$work")
cd "$work"
chmod -R u+w .

# None of the user's hooks, templates or automatic sign-offs apply here.
unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
email=${author##*<}
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
export GIT_AUTHOR_NAME="${author% <*}" GIT_AUTHOR_EMAIL="${email%>}"
export GIT_COMMITTER_NAME="$GIT_AUTHOR_NAME" GIT_COMMITTER_EMAIL="$GIT_AUTHOR_EMAIL"

models=$(sed -n 's/^ *- kyo,/  /p' "$top/$bindings/kyo,dpi-panels.yaml" | tr '[:lower:]' '[:upper:]')

# Prints the named texts, with a blank line between them.
text() {
	(cd "$texts" && MODELS=$models awk 'FNR == 1 && NR > 1 { print "" }
		{ print ($0 == "@MODELS@" ? ENVIRON["MODELS"] : $0) }' "$@")
}

commit() {
	git add -A
	text "$@" tags.txt | git commit -q -F -
}

# insert_sorted FILE PREFIX TEXT: among the lines that start with PREFIX, where
# "K" would go. The lists are sorted only roughly, so first pass "I" to "K".
insert_sorted() {
	TEXT=$3 LC_ALL=C awk -v prefix="$2" -v key="${2}KYOCERA" '
		!done && index($0, prefix) == 1 {
			if (passed && $0 > key) { print ENVIRON["TEXT"]; done = 1 }
			if ($0 > prefix "I" && $0 < key) passed = 1
		}
		{ print }
		END { exit !done }' "$1" >edited || die "Found no place for the driver in $1"
	mv edited "$1"
}

# maintain LISTED NEW: add a path to the MAINTAINERS entry, after another.
maintain() {
	sed -i "\\|^F:	$1\$|a F:	$2" MAINTAINERS
}

# add_shims COMPAT HEADER...: those that the tree needs, for each HEADER to include.
add_shims() {
	shims=$(sh "$top/scripts/kbuild/missing-features.sh" "$kernel" "$1")
	[ -n "$shims" ] || return 0
	SHIMS=" $(echo "$shims" | tr '\n' ' ')" perl -0pe '
		s{\n\K/\*.*?\*/\n}{/* Newer helpers, which this kernel does not have yet. */\n}s;
		s{#ifdef (\w+) .*?\n(.*?)#endif\n}{index($ENV{SHIMS}, " $1 ") < 0 ? "" : $2}gse;
	' "$1" >"$(dirname "$2")/compat.h"
	shift
	perl -0pi -e 's/.*^#include <.*?\n\K/\n#include "compat.h"\n/ms' "$@"
}

# Drops the guards, and keeps what they enclose unless the kernel lacks it.
unguard() {
	MISSING=$missing perl -0pe 'my %missing = map { $_ => 1 } split " ", $ENV{MISSING};
		s/\n#ifdef KYO_VERSION\n.*?#endif\n//s;
		s/^#ifndef (KYO_LACKS_\w+)\n(.*?)^#endif\n(\n?)/$missing{$1} ? "" : "$2$3"/gmse' "$1"
}

# start_series BINDING: its first patch, with the binding from standard input.
start_series() {
	git checkout -q -b "$series" base
	mkdir -p $bindings
	AUTHOR=$author perl -pe 's/^  - \K.*<unset\@example.invalid>/$ENV{AUTHOR}/' >"$1"
	insert_sorted MAINTAINERS "DRM DRIVER FOR " "DRM DRIVER FOR KYOCERA PARALLEL RGB PANELS
M:	$author
S:	Maintained
F:	$1
"
	commit binding.txt
}

# add_to_build KCONFIG_TEXT OBJECT
add_to_build() {
	insert_sorted $panels/Kconfig "config DRM_PANEL_" "$1
"
	# shellcheck disable=SC2016 # make expands these
	insert_sorted $panels/Makefile 'obj-$(CONFIG_DRM_PANEL_' \
		'obj-$(CONFIG_DRM_PANEL_KYOCERA_DPI) += '"$2"
}

# write_series DIRECTORY SUBJECT_PREFIX
write_series() {
	mkdir -p "$1"
	git config "branch.$series.description" \
		"$(text introduction.txt "$series/cover-letter.txt" provenance.txt)"
	git format-patch --cover-letter --cover-from-description=subject \
		--subject-prefix="$2" -o "$1" base
}

add_tests() {
	mkdir $driver/tests
	(cd "$top/kunit" &&
		cp .kunitconfig Kconfig Makefile fake_*.c fixture.[ch] ./*_test.c ./*.dts[io] \
			"$work/$driver/tests")
	add_shims "$top/kunit/compat/shims.h" $driver/tests/fixture.h
	printf '\nsource "%s/tests/Kconfig"\n' $driver >>$driver/Kconfig
	# shellcheck disable=SC2016 # make expands this
	printf '\nobj-$(CONFIG_DRM_PANEL_KYOCERA_DPI_KUNIT_TEST) += tests/\n' >>$driver/Makefile
	maintain "$driver/\\*" $driver/tests/
	commit vendor/tests.txt
}

vendor_series() {
	series=vendor
	binding=$bindings/kyo,dpi-panels.yaml
	start_series $binding <"$top/$binding"

	mkdir $driver
	cp "$top/Kconfig" "$top/drivers/Makefile" $driver
	# In Linux 5.10 the select would close a loop through DRM_PANEL_BRIDGE.
	if [ "${release%.*}" = 5 ]; then
		sed -i 's/select DRM_KMS_HELPER/depends on DRM_KMS_HELPER/' $driver/Kconfig
	fi
	if grep -q -e -std=gnu89 "$kernel/Makefile"; then
		printf '\n# The driver declares variables in for loops.\nccflags-y += -std=gnu11\n' \
			>>$driver/Makefile
	fi
	for file in "$top"/drivers/kyocera-dpi-*.[ch]; do
		unguard "$file" >"$driver/${file##*/}"
	done
	add_shims "$top/drivers/compat.h" $driver/kyocera-dpi-bus.h $driver/kyocera-dpi-vdd.h
	add_to_build "source \"$driver/Kconfig\"" kyocera/
	maintain $binding "$driver/*"
	commit driver.txt vendor/driver.txt

	if [ -f "$kernel/include/kunit/platform_device.h" ]; then
		add_tests
	else
		echo "Leaving out the tests, which need the KUnit helpers of Linux 6.12." >&2
	fi
	write_series "$output" PATCH
}

mainline_series() {
	series=mainline
	for yaml in "$texts"/mainline/*.yaml; do
		binding=$bindings/${yaml##*/}
		start_series "$binding" <"$yaml"
	done

	"$texts/core.sh" >$core
	# The menu gives the first, and only panel-timing needs the second.
	add_to_build "$(sed '1,2d; /DRM && DRM_PANEL/d; /VIDEOMODE/d' "$top/Kconfig")" \
		panel-kyocera-dpi.o
	maintain "$binding" $core
	commit driver.txt
	# An RFC until someone has reported a picture on a real panel
	write_series "$output/mainline" "RFC PATCH"
}

git init -q -b start
git add -A
git commit -q -m base
git tag base

rm -f "$output"/000[0-3]-*.patch "$output"/mainline/000[0-2]-*.patch
[ ! -d "$output/mainline" ] || rmdir --ignore-fail-on-non-empty "$output/mainline"
vendor_series
if [ -z "$missing" ]; then
	mainline_series
else
	echo "There is no series for mainline, since this tree lacks some of its helpers." >&2
fi
echo "Review them, then add your Signed-off-by, for instance with git am -s." >&2
