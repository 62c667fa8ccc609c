# SPDX-License-Identifier: GPL-2.0-only
"""Runs the tests on each mutant, and then the sweep."""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from qemu.host import SetupError, copy_checkout, say
from qemu.kernels import debian
from qemu.mutants.catalogue import MUTANTS, Mutant
from qemu.platforms import OLD_SERIES
from qemu.sweep import score


def available() -> list[Mutant]:
    """Leave out those that need a kernel which this Debian does not have."""
    return [each for each in MUTANTS if OLD_SERIES in debian.SERIES or
            f"{OLD_SERIES}-" not in each.tests]


def first_failure(tests: str, mutant: Mutant | None = None,
                  *options: str) -> tuple[str, str]:
    """Test a copy of the project. Return the failed test, and the output."""
    with tempfile.TemporaryDirectory() as name:
        copy = copy_checkout(Path(name))
        if mutant:
            path = copy / mutant.file
            if mutant.old not in path.read_text():
                raise SetupError(
                    f"{mutant.name}: {path.name} has no {mutant.old}")
            path.write_text(
                path.read_text().replace(mutant.old, mutant.new, 1))
        tested = subprocess.run(
            [sys.executable, "-B", "-m", "pytest", "tests", "-x", "-k", tests,
             f"--basetemp={name}/tmp", *options], cwd=copy / "scripts",
            text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    failed = re.search(r"^(?:FAILED|ERROR) \S+::(\w+)", tested.stdout, re.M)
    if tested.returncode and not failed:
        raise SetupError(f"pytest could not run '{tests}':\n{tested.stdout}")
    return failed[1] if failed else "", tested.stdout


def caught_by(mutant: Mutant) -> str:
    failed, output = first_failure(mutant.tests, mutant)
    # It would fail its tests whatever they check.
    if re.search(r"SetupError: make .* failed", output):
        raise SetupError(f"{mutant.name} does not compile:\n{output}")
    return failed


def hunt(chosen: list[Mutant]) -> bool:
    """Print each mutant's fate. Return whether all were caught."""
    say("Running the mutants' tests without a mutant first")
    expressions = sorted({f"({each.tests})" for each in chosen})
    failed, output = first_failure(
        " or ".join(expressions), None,
        *(("-n", "auto", "--dist", "loadgroup") if expressions[1:] else ()))
    if failed:
        raise SetupError(f"{output}These tests fail without any mutant, so "
                         "they cannot catch one.")

    missed = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for mutant, test in zip(chosen, pool.map(caught_by, chosen)):
            missed += not test
            print(f"caught  {mutant.name}, by {test}" if test else
                  f"MISSED  {mutant.name}", flush=True)
    print(f"{len(chosen) - missed} of {len(chosen)} mutants caught")
    return not missed


def run(word: str) -> None:
    """Try the mutants and breaks named by `word`."""
    if OLD_SERIES not in debian.SERIES:
        print(f"Left out: what needs Linux {OLD_SERIES}, which only Debian 12 "
              "has.")
    mutants = [each for each in available() if word in f"mutant {each.name}"]
    breaks = [each for each in score.cases() if word in f"sweep {each}"]
    if not mutants and not breaks:
        raise SetupError(f"No mutant's or break's name contains '{word}'")

    caught = not mutants or hunt(mutants)
    if (breaks and not score.sweep(breaks)) or not caught:
        raise SetupError("A mutant was missed, or --check was wrong")
