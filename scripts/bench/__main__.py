# SPDX-License-Identifier: GPL-2.0-only
"""The make targets' entry point. Options come from make's variables."""

import os
import sys

from . import benchmark, cache, chosen, demo, kunit, mutants
from .host import OUTPUT, BenchError
from .kernel import DEBUG_6_12
from .newest import NewestKernel


def prepare() -> None:
    """Build the tests' kernels first, where their progress can be seen."""
    linux = chosen.kernel(for_tests=True)
    if isinstance(linux, NewestKernel):
        print(f"Testing on Linux {linux.release}, prepared in {linux.tree}")
    elif not isinstance(linux, chosen.OwnKernel):
        for kernel in chosen.debug_kernels():
            print(f"Kernel {kernel.name} is in {kernel.tree}")


def main(command: str) -> None:
    if command == "demo":
        panel, enab_low = demo.choose(os.environ.get("PANEL", ""),
                                      os.environ.get("ENAB", ""))
        demo.run(chosen.kernel(), panel, os.environ.get("DT", ""),
                 OUTPUT / "demo", enab_low)
    elif command == "kunit":
        linux = chosen.kernel() if os.environ.get("LINUX") else DEBUG_6_12
        print(kunit.run_suites(linux, OUTPUT / "kunit"), end="")
    elif command == "pictures":
        demo.draw_manual_pictures(chosen.kernel())
    elif command == "benchmark":
        print(benchmark.table(chosen.kernel(), OUTPUT / "benchmark"))
    elif command == "mutants":
        mutants.run(os.environ.get("K", ""))
    elif command == "prepare":
        prepare()
    elif command == "clean-cache":
        cache.clear()
    else:
        raise BenchError(f"Unknown command '{command}'; see make help")


try:
    main(" ".join(sys.argv[1:]))
except BenchError as error:
    sys.exit(str(error))
except KeyboardInterrupt:
    sys.exit("Interrupted. The next run redoes the unfinished step.")
