#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Install the Debian packages that a make target needs and the machine lacks.
# Each word below is a package and a file, command or Python module that proves
# it is there.
set -eu

# shellcheck source=scripts/setup/platforms.sh
. "${0%/*}/platforms.sh"

is_debian() {
	grep -Eqsx "VERSION_CODENAME=($1)" "${OS_RELEASE:-/etc/os-release}"
}

# Takes the words of an architecture in platforms.sh.
tools_for() {
	echo "gcc-$2:$2-gcc libc6-dev-$1-cross:/usr/$2/include/stdio.h qemu-system-arm:$5"
}

kernel_source() {
	echo "linux-source-$1:/usr/src/linux-source-$1.tar.xz"
}

dtbs='cpp:cpp device-tree-compiler:dtc'
board_dtb="$dtbs python3:/usr/bin/python3
	python3-libfdt:import=libfdt"
deb="$dtbs build-essential:dpkg-buildpackage debhelper:dh dh-dkms:dh_dkms
	pkgconf:pkg-config libdrm-dev:/usr/include/xf86drm.h"
# shellcheck disable=SC2086 # one argument per word
arm32_tools=$(tools_for $arm32) arm64_tools=$(tools_for $arm64)
qemu="$board_dtb apt:apt-get dpkg:dpkg-deb gcc:gcc libc6-dev:/usr/include/stdio.h
	bc:bc bison:bison flex:flex cpio:cpio kmod:/sbin/depmod lz4:lz4 perl:perl
	u-boot-tools:mkimage xz-utils:xz pkgconf:pkg-config $arm32_tools
	python3-pil:import=PIL
	fonts-dejavu-core:/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf
	$(kernel_source "$main_series")"
old_source=$(kernel_source "$old_series")
stubs='python3-typeshed:/usr/lib/python3/dist-packages/PIL-stubs'
dracut=
# Debian 13 lacks the old series, its Pillow has types, and its initramfs-tools copy with dracut.
! is_debian trixie || old_source='' stubs='' dracut='dracut-install:/usr/lib/dracut/dracut-install'
test="$qemu $deb $old_source git:git mount:mount dkms:/usr/sbin/dkms lintian:lintian
	$arm64_tools pahole:pahole openssl:openssl
	libelf-dev:/usr/include/libelf.h
	dt-schema:/usr/bin/dt-validate yamllint:/usr/bin/yamllint sparse:sparse
	groff-base:groff shellcheck:shellcheck flake8:/usr/bin/flake8 mypy:/usr/bin/mypy
	$stubs $dracut
	python3-ply:import=ply
	python3-git:import=git
	python3-pytest:import=pytest
	python3-pytest-xdist:import=xdist"

set -- "${1:-}" "${2:-}"
# The newest kernel's build tools are compiled here.
[ "$2" != newest ] || newest='libssl-dev:/usr/include/openssl/ssl.h libelf-dev:/usr/include/libelf.h'
case $1 in
dtbs) wanted=$dtbs ;;
board-dtb) wanted=$board_dtb ;;
deb) wanted=$deb ;;
qemu) wanted=$qemu && [ "${2%-debian}" != "$old_series" ] || wanted="$qemu $old_source" ;;
test) wanted=$test ;;
*) echo "usage: install-deps.sh dtbs|board-dtb|deb|test|qemu [LINUX]" >&2 && exit 2 ;;
esac

has_module() {
	/usr/bin/python3 -Bc "import importlib.util as u; exit(not u.find_spec('$1'))" 2>/dev/null
}

packages=
tools=
for word in $wanted ${newest:-}; do
	proof=${word#*:}
	case $proof in
	/*) [ -e "$proof" ] && continue ;;
	import=*) has_module "${proof#import=}" && continue ;;
	*) command -v "$proof" >/dev/null && continue ;;
	esac
	case "$packages " in *" ${word%%:*} "*) continue ;; esac
	packages="$packages ${word%%:*}"
	tools="$tools  $proof (Debian package ${word%%:*})\n"
done
[ -n "$packages" ] || exit 0

if ! is_debian 'bookworm|trixie'; then
	printf 'This is not Debian 12 or 13, so nothing was installed. Missing:\n%b' "$tools" >&2
	case $1 in qemu | test) cat >&2 <<'EOF' ;; esac
The QEMU tests need Debian's packages. Run them in a container:

    docker run --rm --privileged -v "$PWD":/src -v kyocera-cache:/root/.cache -w /src debian:12 \
        sh -c 'apt-get update && apt-get install -y make && make demo test'
EOF
	exit 1
fi

sudo=
if [ "$(id -u)" -ne 0 ]; then
	sudo=sudo
	if ! command -v sudo >/dev/null; then
		echo "There is no sudo. As root, run: apt-get install$packages" >&2
		exit 1
	fi
fi

mkdir -p build
log=build/apt.log
: >"$log"

# Runs apt-get into the log, with a dot for each line that marks a step.
logged() {
	echo "+ apt-get $*" >>"$log"
	{ $sudo env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1 || echo "$failed"; } |
	while IFS= read -r line; do
		echo "$line" >>"$log"
		case $line in Get:* | Hit:* | Unpacking* | Setting*) printf . ;; esac
	done
}

# apt's own DPkg::Lock::Timeout does not cover the lock of the package lists.
quietly() {
	title=$1 waited=0
	shift
	printf '  %s ' "$title"
	while logged "$@" && [ "$(tail -n 1 "$log")" = "$failed" ]; do
		if ! lock=$(tail -n 4 "$log" | grep '^E: Could not get lock') ||
			[ "$waited" -ge "$lock_seconds" ]; then
			echo
			tail -n 20 "$log" >&2
			exit 1
		fi
		[ "$waited" != 0 ] || printf '\nWaiting for up to %s minutes for the lock %s.\n  %s ' \
			$((lock_seconds / 60)) "${lock#*get lock }" "$title"
		sleep 2
		waited=$((waited + 2))
	done
	echo
}

# unattended-upgrades can take this long on a machine that has just booted.
lock_seconds=1800
failed='apt-get failed.'
echo "Installing${sudo:+ through sudo} (log: $log):$packages"
quietly lists -q update

# Debian 13 has dt-schema only in backports. That source is added for this run alone.
set --
case $packages in *dt-schema*) is_debian trixie &&
	! apt-cache show dt-schema 2>/dev/null | grep -q '^Filename:' &&
	set -- -o "Dir::Etc::SourceList=$PWD/build/backports.list" ;;
esac
if [ $# != 0 ]; then
	# shellcheck disable=SC2016 # apt expands this
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
	{
		[ ! -f /etc/apt/sources.list ] || cat /etc/apt/sources.list
		echo "deb $mirror trixie-backports main"
	} >build/backports.list
	quietly backports "$@" -q update
fi

# shellcheck disable=SC2086 # one word per package
quietly packages "$@" -qy install --no-install-recommends $packages
