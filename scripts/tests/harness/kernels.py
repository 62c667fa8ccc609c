# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that the pl111 tests boot: the debug ones, or the user's own."""

import os

import pytest

from qemu.host import SetupError
from qemu.kernels import selection
from qemu.kernels.built import CORE_ONLY, DEBUG_MAIN
from qemu.kernels.newest import NewestKernel
from qemu.kernels.prebuilt import DEBIAN_MAIN

# make test-quick builds no kernel, so it boots Debian's.
QUICK = bool(os.environ.get("KYO_QUICK"))
_chosen = selection.kernel(for_tests=True)
OWN = _chosen if isinstance(_chosen, selection.OwnKernel) else None
# make test-newest boots the newest kernel in place of Debian's stable one.
NEWEST = isinstance(_chosen, NewestKernel)
DEBIAN = _chosen if NEWEST else DEBIAN_MAIN
MAIN = OWN or (DEBIAN_MAIN if QUICK else DEBUG_MAIN)
EACH = [MAIN] if OWN or QUICK else selection.debug_kernels()
# The driver's core alone joins in the tests of what any panel driver does.
CORE = [] if OWN or QUICK else [CORE_ONLY]


def old_series(*values):
    """A test's parameters that need the older Linux series"""
    return pytest.param(*values, marks=pytest.mark.old_series)


def label(kernel):
    return ("own" if OWN else "core" if kernel.core_only else
            f"linux{kernel.name}")


def need(kernel, **options):
    """Fail, naming it, on an option whose value is not one of those given."""
    lacking = [f"CONFIG_{name}={values[0]}" for name, values in options.items()
               if kernel.option(name) not in list(values)]
    if lacking:
        raise SetupError(f"This test needs {', '.join(lacking)} in "
                         f"{kernel.tree}/.config")
