# SPDX-License-Identifier: GPL-2.0-only
"""Debian packages of any architecture, unpacked without the host's dpkg."""

import functools
import re
import shutil
import tempfile
import time
from pathlib import Path
from platform import freedesktop_os_release
from typing import NamedTuple

from qemu import cache
from qemu.host import SetupError, run, run_long, say
from qemu.kernels.base import CROSS, JOBS, source
from qemu.platforms import ARM32, MAIN_SERIES, OLD_SERIES, Architecture

LISTS_MAX_AGE_SECONDS = 24 * 3600
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
IS_DEBIAN_12 = freedesktop_os_release().get("VERSION_CODENAME") == "bookworm"
SERIES = (OLD_SERIES, MAIN_SERIES) if IS_DEBIAN_12 else (MAIN_SERIES,)


@functools.cache
def host() -> str:
    return run("dpkg", "--print-architecture").strip()


def _apt(tool: str, arch: str) -> list[str]:
    """Return the start of an apt command that uses private, fresh lists.

    `arch` may name another release than the host's, as in "amd64-trixie".
    """
    with cache.locked(f"apt-{arch}") as state:
        arch, _, suite = arch.partition("-")
        options = [f"-o{option}" for option in (
            f"Dir::State={state}", f"Dir::State::status={state}/status",
            f"Dir::Cache={state}", f"APT::Architecture={arch}",
            f"APT::Architectures={arch}", "APT::Sandbox::User=root",
            "Acquire::Languages=none", "Acquire::Retries=3",
            # Container images turn this off, and each query then takes 1 s.
            "Dir::Cache::pkgcache=pkgcache.bin")]
        if suite:
            options += [f"-oDir::Etc::SourceList={state}/sources.list",
                        f"-oDir::Etc::SourceParts={state}/none"]
        stamp = state / "updated"
        if (not stamp.exists() or
                time.time() - stamp.stat().st_mtime > LISTS_MAX_AGE_SECONDS):
            (state / "lists/partial").mkdir(parents=True, exist_ok=True)
            (state / "status").touch()
            if suite:
                (state / "sources.list").write_text(
                    f"deb [signed-by={KEYRING}] {_mirror()} {suite} main\n")
            say(f"Reading Debian's {state.name[4:]} package lists")
            run("apt-get", *options, "update")
            # Offline, apt warns and exits 0. Old lists still find the cache.
            if any((state / "lists").glob("*_Packages*")):
                stamp.touch()
    return [tool, *options]


def _mirror() -> str:
    return run(*_apt("apt-get", host()), "indextargets", "--format",
               "$(REPO_URI)", "Label: Debian").split()[0]


def field(arch: str, name: str, *packages: str) -> list[str]:
    text = run(*_apt("apt-cache", arch), "show", "--no-all-versions",
               *packages)
    return re.findall(rf"^{name}: (.*)", text, re.M)


@functools.cache
def kernel_packages(arch: str) -> set[str]:
    return set(run(*_apt("apt-cache", arch), "pkgnames", "linux-").split())


def version_numbers(name: str) -> list[int]:
    return list(map(int, re.findall(r"\d+", name)))


class KernelPackages(NamedTuple):
    headers: str
    common: str
    kbuild: str  # for the host's architecture
    image: str


@functools.cache
def newest_kernel(series: str, arch: Architecture) -> KernelPackages:
    """Return the newest kernel of which the archive has all that we use.

    A metapackage will not do. Debian signs some of them days after an upload,
    and until then they depend on packages that have left the archive.
    """
    pattern = (rf"linux-headers-{re.escape(series)}\.[^-]+(-\d+)?-"
               f"{arch.flavour}")
    offered = kernel_packages(arch.debian)
    for name in sorted(
            (name for name in offered if re.fullmatch(pattern, name)),
            key=version_numbers, reverse=True):
        depends = " ".join(field(arch.debian, "Depends", name))
        common, kbuild = ("".join(re.findall(rf"linux-{kind}-[^\s,]+",
                                             depends)[:1])
                          for kind in ("headers", "kbuild"))
        image = name.replace("-headers-", "-image-")
        images = offered & {image, f"{image}-unsigned"}
        if common in offered and kbuild in kernel_packages(host()) and images:
            return KernelPackages(name, common, kbuild, max(images))
    raise SetupError(f"Debian's archive has no complete set of Linux {series} "
                     f"packages for {arch.debian}")


def versions(arch: str, *packages: str) -> str:
    """Return a cache key that changes with any of the packages."""
    return cache.digest(*field(arch, "Filename", *packages))


def extract(root: Path, arch: str, *packages: str) -> None:
    debs = root / "debs"
    debs.mkdir()
    run_long(f"Downloading for {arch}: {' '.join(packages)}",
             root / "download.log",
             "env", "-C", debs, *_apt("apt-get", arch), "download", *packages)
    for deb in debs.iterdir():
        run("dpkg-deb", "-x", deb, root)
    shutil.rmtree(debs)


def unpacked(name: str, arch: str, *packages: str) -> Path:
    return cache.entry(f"{name}-{versions(arch, *packages)}",
                       lambda root: extract(root, arch, *packages))


def _replace_modpost(series: str, headers: Path) -> None:
    """Debian's, on a 64-bit host, misreads a 32-bit module's device table."""
    make = ("make", "-C", str(source(series)), JOBS, *CROSS, "HOSTCFLAGS=-O0")
    say("Building modpost for ARM")
    with tempfile.TemporaryDirectory() as build:
        run(*make, f"O={build}", "allnoconfig")
        run(*make, f"O={build}", "prepare0")
        shutil.copy(Path(build, "scripts/mod/modpost"),
                    headers / "scripts/mod")


@functools.cache
def headers(series: str, arch: Architecture = ARM32) -> Path:
    """Return Debian's own kernel build directory, made to work from here."""
    package, common, kbuild, _ = newest_kernel(series, arch)

    def build(root: Path) -> None:
        extract(root, arch.debian, package, common)
        extract(root, host(), kbuild)
        makefile = root / "usr/src" / package / "Makefile"
        makefile.write_text(makefile.read_text().replace(
            "/usr/src/", f"{root}/usr/src/"))
        if arch == ARM32:
            _replace_modpost(series, makefile.parent)

    root = cache.entry(
        f"headers-{arch.debian}-{versions(arch.debian, package)}", build)
    return root / "usr/src" / package


def release(headers: Path) -> str:
    """Return what uname -r prints on the kernel that these headers are for."""
    return headers.name.removeprefix("linux-headers-")


@functools.cache
def image(series: str, arch: Architecture) -> Path:
    """Return the root of Debian's unmodified kernel package."""
    return unpacked("image", arch.debian, newest_kernel(series, arch).image)
