# SPDX-License-Identifier: GPL-2.0-only
"""The list of cases, the verdict on each, and the score."""

import functools
import os
import re
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from boarddtb.tree import Tree
from qemu.guest import board as vexpress
from qemu.host import SetupError, run
from qemu.kernels.prebuilt import DEBIAN_MAIN
from qemu.sweep import breaks, trial
from qemu.sweep.boards import BOARDS, Board
from qemu.sweep.breaks import Break

# Each of these leaves the true description of some other good board.
UNKNOWABLE = {
    "a wrong wire": r".*gpios pointed at its like",
    "a pin that the tree calls strapped":
        r".* (enable|rl|ud|vq|powerdown)-gpios deleted",
}
# Some working board has each of these trees, so a NOTE is enough.
ALSO_VALID = (
    # A supply or a backlight that is always on, or that is shared
    r".* (power-supply|vin-supply|backlight) "
    r"(deleted|misspelt|cut short|pointed at its like)",
    r"/regulator-\S+ gpios (deleted|misspelt)",
    # A strapped pin, and a property that nothing reads
    r".* (enable|rl|ud|vq|powerdown)-gpios misspelt",
    # LCD pins that the bootloader has set up
    r"/panel pinctrl-0 (cut short|pointed at its like)",
    # A panel's node that is left over, while the controller drives another
    r"/clcd\S+ remote-endpoint pointed at its like",
)
RIGHT = ("named", "noted", "harmless")


class Case(NamedTuple):
    board: Board
    good: str
    change: Break

    def __str__(self) -> str:
        return f"{self.board.name}: {self.change}"


class Verdict(NamedTuple):
    word: str  # one of RIGHT, a key of UNKNOWABLE, or "WRONG"
    applied: int = 0
    why: str = ""


@functools.cache
def compiled(board_name: str) -> tuple[Tree, str]:
    """Return a good board's tree, and its source with every phandle fixed."""
    board, = (board for board in BOARDS if board.name == board_name)
    with tempfile.TemporaryDirectory() as name:
        blob = vexpress.build(DEBIAN_MAIN.source, board.tree, Path(name))
        return Tree(blob), run("dtc", "-q", "-O", "dts", blob)


def unbroken(board: Board) -> Case:
    return Case(board, compiled(board.name)[1], Break("unbroken", ""))


def cases() -> list[Case]:
    done: set[str] = set()
    return [unbroken(board)._replace(change=change) for board in BOARDS
            for change in breaks.of_board(board, compiled(board.name)[0],
                                          done)]


def verdict(change: Break, seen: trial.Outcome) -> Verdict:
    def wrong(why: str) -> Verdict:
        return Verdict("WRONG", seen.applied, "\n".join(
            [why, *("\n".join(each).strip() for each in seen.findings)]))

    if seen.stayed:
        return wrong(f"its remedy did not end: {seen.stayed[0].line}")
    if not seen.wrong and not seen.unsafe:
        if any(finding.is_fault for finding in seen.findings):
            return wrong("all is well, but there is a FAULT")
        return Verdict("harmless", seen.applied)

    if change.clues and seen.names(change.clues, as_fault=bool(seen.wrong)):
        return Verdict("named", seen.applied)
    if (any(re.fullmatch(pattern, str(change)) for pattern in ALSO_VALID) and
            seen.names(change.clues, as_fault=False)):
        return Verdict("noted", seen.applied)
    for reason, pattern in UNKNOWABLE.items():
        if (re.fullmatch(pattern, str(change)) and
                not any(finding.is_fault for finding in seen.findings)):
            return Verdict(reason, seen.applied)
    return wrong(f"{seen.wrong or seen.unsafe}, and the place is not named")


def judge(case: Case) -> Verdict:
    with tempfile.TemporaryDirectory() as name:
        try:
            seen = trial.attempt(*case, Path(name))
        except SetupError as error:
            return Verdict("WRONG", why=str(error))
    return verdict(case.change, seen)


def require_good(board: Board) -> None:
    """Some verdicts need only a wrong picture, which a broken setup gives."""
    result = judge(unbroken(board))
    if result.word != "harmless":
        raise SetupError(f"The sweep's board '{board.name}' does not work "
                         f"without any break:\n{result.why}")


def sweep(chosen: list[Case]) -> bool:
    """Print each verdict and the score. Return whether none is wrong."""
    trial.initrd()
    for board in {case.board.name: case.board for case in chosen}.values():
        require_good(board)
    words: Counter[str] = Counter()
    applied = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for case, result in zip(chosen, pool.map(judge, chosen)):
            words[result.word] += 1
            applied += result.applied
            shown = "unknown" if result.word in UNKNOWABLE else result.word
            print(f"{shown:9}sweep {case}", *result.why.splitlines(),
                  sep="\n         ", flush=True)

    print(f"{len(chosen)} breaks, with {applied} remedies applied:")
    for word in (*RIGHT, *UNKNOWABLE, "WRONG"):
        print(f"{words[word]:5} {word}")
    return not words["WRONG"]
