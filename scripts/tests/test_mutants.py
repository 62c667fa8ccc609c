# SPDX-License-Identifier: GPL-2.0-only
"""make mutants: its list stays current, and only a real catch counts."""

import os
import sys

import pytest

from qemu.host import REPO, SetupError, run
from qemu.mutants import runner
from qemu.mutants.catalogue import MUTANTS
from qemu.platforms import ARM32

OVERLAY = next(each for each in MUTANTS
               if each.name == "overlay: hbp sets the front porch"
               )._replace(tests="test_raspberry_pi and number_sets and hbp")


def test_each_mutants_text_is_in_the_source():
    assert [each.name for each in MUTANTS
            if each.old not in (REPO / each.file).read_text()] == []


def test_each_mutant_names_tests_that_exist():
    listed = run("env", "-u", "KYO_QUICK", "-u", "LINUX", sys.executable, "-B",
                 "-m", "pytest", "tests", "--collect-only", "-qq",
                 cwd=REPO / "scripts").splitlines()
    assert [each.name for each in runner.available() if not any(
        all(word in test for word in each.tests.split(" and "))
        for test in listed)] == []


def test_mutant_is_caught_and_a_harmless_change_is_missed(capsys):
    assert not runner.hunt([
        OVERLAY, OVERLAY._replace(name="no change", new=OVERLAY.old)])
    assert capsys.readouterr().out.splitlines()[-3:] == [
        f"caught  {OVERLAY.name}, by test_number_sets_its_property_alone",
        "MISSED  no change", "1 of 2 mutants caught"]


def test_qemu_that_only_fails_is_not_a_catch(tmp_path, monkeypatch):
    (tmp_path / ARM32.qemu).symlink_to("/bin/false")
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    with pytest.raises(SetupError, match="(?s)QEMU exited.*without any mut"):
        runner.hunt([OVERLAY._replace(tests="pwms_a_cell_short")])
