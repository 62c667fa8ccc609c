# SPDX-License-Identifier: GPL-2.0-only
"""A seeded few of the sweep's breaks, and the sweep's own judge."""

import random

import pytest

from qemu.guest.report import Finding
from qemu.host import SetupError
from qemu.sweep import score, trial
from qemu.sweep.boards import BOARDS
from qemu.sweep.breaks import Break
from qemu.sweep.trial import Outcome

SEED = 1
EACH = 2


def named(name):
    case, = (case for case in score.cases() if str(case) == name)
    return case


@pytest.mark.parametrize("board", BOARDS, ids=lambda board: board.name)
def test_good_board_and_a_few_breaks(board):
    assert score.judge(score.unbroken(board)) == score.Verdict("harmless")
    cases = [case for case in score.cases() if case.board is board]
    for case in random.Random(SEED).sample(cases, EACH):
        verdict = score.judge(case)
        assert verdict.word != "WRONG", f"{case}\n{verdict.why}"


def test_supplier_that_logs_under_another_name_is_named():
    case = named("gpio: /pinctrl/lcd-sleep function cut short")
    assert score.judge(case).word == "named"


def test_switch_that_nothing_uses_gets_a_note():
    case = named("supplies: /backlight power-supply deleted")
    assert score.judge(case) == score.Verdict("noted")


def test_regulator_that_supplies_itself_gives_one_finding(tmp_path):
    seen = trial.attempt(
        *named("chain: /regulator-vdd vin-supply pointed at its like"),
        tmp_path)
    assert [finding.line for finding in seen.findings] == [
        "FAULT: the vin-supply of /regulator-vdd leads back to itself."]


FAULT, NOTE = (Finding(f"{word}: /backlight is off", "")
               for word in ("FAULT", "NOTE"))
ELSEWHERE = Finding("FAULT: /other is off", "")


@pytest.mark.parametrize("dark, unsafe, findings, stayed, word", [
    ("dark", "", [FAULT], [], "named"), ("", "t3", [NOTE], [], "named"),
    ("", "", [NOTE], [], "harmless"), ("", "", [FAULT], [], "WRONG"),
    ("dark", "", [NOTE], [], "WRONG"), ("dark", "", [ELSEWHERE], [], "WRONG"),
    ("", "t3", [], [], "WRONG"), ("dark", "", [FAULT], [FAULT], "WRONG")])
def test_the_judge(dark, unsafe, findings, stayed, word):
    change = Break("disabled", "/backlight", clues=("/backlight",))
    outcome = Outcome(dark, unsafe, findings, stayed, 0)
    assert score.verdict(change, outcome).word == word


@pytest.mark.parametrize("kind, findings, word", [
    ("deleted", [NOTE], "noted"), ("deleted", [], "WRONG"),
    ("pointed at another kind", [NOTE], "WRONG")])
def test_a_note_is_enough_only_where_a_working_board_could_match(
        kind, findings, word):
    change = Break(kind, "/backlight", "power-supply", clues=("/backlight",))
    outcome = Outcome("dark", "", findings, [], 0)
    assert score.verdict(change, outcome).word == word


def test_board_that_is_dark_anyway_stops_the_sweep(monkeypatch):
    monkeypatch.setattr(trial, "attempt",
                        lambda *_: Outcome("dark", "", [], [], 0))
    with pytest.raises(SetupError, match="'gpio' does not work without any"):
        score.sweep([named("gpio: /panel enable-gpios deleted")])
