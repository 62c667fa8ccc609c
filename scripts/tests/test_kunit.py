# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, in the debug kernels, as make kunit runs them."""

import re

import pytest

from qemu.guest.kunit import SUITES, run_suites
from qemu.kernels.built import DEBUG_MAIN

from harness.kernels import EACH

pytestmark = [pytest.mark.starts_early, pytest.mark.own_kernel("KUNIT")]

# Linux 6.1 cannot choose among a module's suites.
RUNS = [pytest.param(kernel, suite, id=f"{kernel.name}-{suite}")
        for kernel in EACH
        for suite in (SUITES if kernel is DEBUG_MAIN else ["*"])]


@pytest.mark.parametrize("linux, suite", RUNS)
def test_kunit(tmp_path, linux, suite):
    report = run_suites(linux, tmp_path, suite)
    print(report)
    assert re.search(r"Ran (\d+) tests: passed: \1$", report, re.M)
