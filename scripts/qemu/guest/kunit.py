# SPDX-License-Identifier: GPL-2.0-only
"""Running the KUnit suites, and reading them with the kernel's own parser."""

import json
import re
from pathlib import Path

from qemu.guest.emulator import boot
from qemu.host import REPO, SetupError, run
from qemu.kernels.base import Kernel

SUITES = sorted(path.name.removesuffix("_test.c")
                for path in REPO.glob("kunit/*_test.c"))


def run_suites(kernel: Kernel, directory: Path, suite: str = "*") -> str:
    """Return the report. Raise it, unless every test has passed."""
    if kernel.option("KUNIT") != "y" or kernel.option("OF_OVERLAY") != "y":
        raise SetupError("The KUnit suites need CONFIG_KUNIT=y and "
                         f"CONFIG_OF_OVERLAY=y in {kernel.tree}/.config")
    with boot(kernel, "", directory, kunit=True,
              cmdline=f"kunit.filter_glob=kyocera_dpi_{suite}") as guest:
        start = len(guest.log)
        guest.run("modprobe panel-kyocera-dpi && "
                  "modprobe panel-kyocera-dpi-test", limit=400)
        ktap = re.sub(r"^\[.*?\] ", "", guest.log[start:], flags=re.M)
    # Linux 6.1 prints no header when the tests are a module.
    if not re.search("^KTAP version", ktap, re.M):
        ktap = "KTAP version 1\n" + ktap

    results = directory / "results.json"
    report = run("/usr/bin/python3", "-B",
                 kernel.source / "tools/testing/kunit/kunit.py", "parse",
                 f"--json={results}", stdin=ktap, cwd=directory)
    ran = len(json.loads(results.read_text())["sub_groups"])
    if (ran != (len(SUITES) if suite == "*" else 1) or
            "[PASSED]" not in report or
            re.search("FAILED|SKIPPED|ERROR|CRASHED", report)):
        raise SetupError(f"{report}Not every suite passed; see "
                         f"{guest.log_file}")
    return report
