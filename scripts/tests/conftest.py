# SPDX-License-Identifier: GPL-2.0-only
"""Shared fixtures, the order of the tests, and the closing line."""

import re
from contextlib import ExitStack

import pytest

from qemu.guest import emulator
from qemu.host import REPO, copy_checkout, run
from qemu.kernels import debian
from qemu.platforms import OLD_SERIES

from harness import kernels, sandbox
from harness.schema import Schema

SLOWEST_FIRST = ("test_upstream", "test_install", "test_install_board_images",
                 "test_dkms", "test_install_systems", "test_kunit",
                 "test_check_boards", "test_check_running", "test_sweep",
                 "test_lint", "test_controllers")
# With LINUX=<build directory>, only these run.
PL111_TESTS = ("test_panels", "test_timing", "test_board_options",
               "test_sleep", "test_faults", "test_panel_model")
# make test-quick: the linters, and the tests that tell most for their time
QUICK_TESTS = re.compile(
    r"test_lint.py::(?!test_matrix)|test_manual|test_wiring_tables"
    r"|test_check_(tree|pi|limits)|test_binding_is|test_scan_direction"
    r"|test_panels.*(sequence|test_pattern|registers).*(tcg043|thg062)"
    r"|test_bad_nodes_and|test_supply_that_fails|test_good_board_and_what")
NEEDS_6_1 = re.compile(r"6[._]1(?!\d)")


@pytest.fixture(scope="session", params=kernels.EACH, ids=kernels.label)
def kernel(request):
    return request.param


@pytest.fixture(scope="session", params=kernels.EACH + kernels.CORE,
                ids=kernels.label)
def build(request):
    """Each kernel with the whole module, and one with the core alone."""
    return request.param


@pytest.fixture
def boot(tmp_path):
    """Return a function that boots a guest, which lasts for the test."""
    with ExitStack() as stack:
        yield lambda kernel, source, **options: stack.enter_context(
            emulator.boot(kernel, source, tmp_path, **options))


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project, without build output or git history."""
    copy = copy_checkout(tmp_path)
    run("make", "-C", copy, "clean")
    return copy


@pytest.fixture(scope="session")
def schema(tmp_path_factory):
    return Schema(tmp_path_factory.mktemp("schema"))


@pytest.fixture(scope="session")
def overlays(tmp_path_factory):
    output = tmp_path_factory.mktemp("dtbs")
    log = run("make", "-C", REPO / "dts", f"OUTPUT={output}")
    assert "Warning" not in log
    return output


@pytest.fixture(scope="session")
def program(tmp_path_factory):
    """A build for the host, with warnings as errors and both sanitizers."""
    path = tmp_path_factory.mktemp("testcard") / "kyocera-testcard"
    run("make", "-C", REPO / "scripts/testcard", f"OUTPUT={path}",
        "CFLAGS=-O1 -Werror -fsanitize=address,undefined "
        "-fno-sanitize-recover=all")
    return path


def pytest_terminal_summary(terminalreporter):
    say = terminalreporter.write_line
    if kernels.OWN:
        say(f"Only the pl111 tests ran on {kernels.OWN.tree}, and KUnit if it "
            "has CONFIG_KUNIT.")
    elif kernels.NEWEST:
        say(f"These tests ran on Debian's Linux {kernels.DEBIAN.release}.")
    elif not kernels.QUICK:
        if OLD_SERIES not in debian.SERIES:
            say(f"Left out: what needs Linux {OLD_SERIES}, which only Debian "
                "12 has.")
        if not sandbox.has_history():
            say("With no git history, upgrades start from a stand-in for each "
                "earlier release.")


def suits_own_kernel(item):
    if item.module.__name__ == "test_kunit":
        return bool(kernels.OWN.option("KUNIT"))
    return (item.module.__name__ in PL111_TESTS and
            not item.get_closest_marker("project_kernels_only"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep tests that share a module's fixture together, on one worker."""
    def group(item):
        params = getattr(item, "callspec", None)
        shared = [str(params.indices[name])
                  for name in ("kernel", "build", "panel", "case")
                  if params and name in params.indices]
        return "-".join([item.module.__name__, *shared])

    if kernels.OWN:
        items[:] = filter(suits_own_kernel, items)
    elif kernels.NEWEST:
        items[:] = [item for item in items
                    if item.get_closest_marker("newest_kernel")]
    elif kernels.QUICK:
        items[:] = [item for item in items if QUICK_TESTS.search(item.nodeid)]
    if OLD_SERIES not in debian.SERIES:
        items[:] = [item for item in items if not NEEDS_6_1.search(item.name)]
    items.sort(key=lambda item: (
        (*SLOWEST_FIRST, item.module.__name__).index(item.module.__name__),
        group(item)))
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group(item)))


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors = (len(reporter.stats.get(name, ()))
                                  for name in ("passed", "failed", "error"))
        print(f"{passed} passed, {failed + errors} failed")
