# SPDX-License-Identifier: GPL-2.0-only
"""One boot of a board: what is at the panel's pins, and what --check says."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from qemu.guest import hardware, initramfs, report, timeline
from qemu.guest.emulator import VEXPRESS, Guest
from qemu.guest.report import Finding
from qemu.host import run
from qemu.kernels.prebuilt import DEBIAN_MAIN
from qemu.panel_model import screen
from qemu.sweep.boards import BOARDS, Board
from qemu.sweep.breaks import Break

SHOW = ("for card in /dev/dri/card*; do kyocera-testcard -t 0 -d $card "
        ">/dev/null 2>&1 & done; sleep 1")
# dtc would refuse some of the mistakes, and these checks abort on them.
UNCHECKED = [f"-Wno-{name}" for name in (
    "graph_nodes", "gpios_property", "pwms_property", "clocks_property")]
# The board's own clock driver warns of a broken node of its own.
MACHINE = VEXPRESS._replace(expected_warning="vexpress_syscfg_exec")
BLANK = "killall kyocera-testcard; wait; sleep 1"


class Outcome(NamedTuple):
    wrong: str  # what is amiss with the picture, if anything
    unsafe: str  # the power rule that the pins break, if any
    findings: list[Finding]
    stayed: list[Finding]  # though their remedies were applied
    applied: int

    def names(self, clues: tuple[str, ...], as_fault: bool) -> bool:
        return any(all(re.search(clue, "\n".join(finding)) for clue in clues)
                   for finding in self.findings
                   if finding.is_fault or not as_fault)


def initrd() -> Path:
    return initramfs.archive(
        DEBIAN_MAIN, initramfs.test_modules(DEBIAN_MAIN, "vexpress"),
        sorted({name for board in BOARDS for name in board.all_modules}))


@contextmanager
def boot(board: Board, source: str, withheld: str, directory: Path,
         cmdline: str = "") -> Iterator[Guest]:
    """Boot the device tree, and show the test pattern on each display."""
    dtb = directory / "board.dtb"
    run("dtc", "-qqq", "-f", *UNCHECKED, "-o", dtb, "-", stdin=source)
    with closing(Guest(directory, DEBIAN_MAIN.boot_image(VEXPRESS.ram),
                       initrd(), dtb, cmdline, machine=MACHINE)) as guest:
        guest.wait("boot")
        modules = [name for name in board.all_modules if name != withheld]
        guest.run(f"modprobe -a {' '.join(modules)}; sleep 0.5; {SHOW}")
        yield guest


def _has_vdd(board: Board, levels: dict[str, int]) -> bool:
    return all(levels[line] for line in board.vdd)


def _wrong(board: Board, guest: Guest) -> str:
    levels = hardware.levels(guest)
    if not _has_vdd(board, levels) or not levels[board.gate]:
        return "no VDD, or no video"
    if board.dimmed and not levels["PWM"] and not timeline.record(
            guest, "sleep 0.05").times("PWM", 1):
        return "no backlight"
    if not all(levels[line] for line in board.others):
        return "a bridge or the second panel is off"
    for pin in board.pins:
        if levels[pin] != board.panel.pins[pin]:
            return f"{pin} is at the wrong level"

    wired = replace(board.panel, pins={pin: board.panel.pins[pin]
                                       for pin in board.pins})
    seen = screen.look(guest, wired)
    if seen.faults:
        return seen.faults[0]
    return ("" if screen.is_test_pattern(guest, seen.picture) else
            "not the test pattern")


def _unsafe(board: Board, guest: Guest) -> str:
    """A second after video has ended, all must be low."""
    guest.run(f"{BLANK}; true")
    levels = hardware.levels(guest)
    if _has_vdd(board, levels):
        return "VDD outlasts t3"
    return ", ".join(f"{line} is high without VDD"
                     for line in (board.gate, *board.pins) if levels[line])


def attempt(board: Board, good: str, change: Break,
            directory: Path) -> Outcome:
    """`good` is the board's whole source."""
    def staying(asked: list[Finding], guest: Guest) -> list[Finding]:
        now = [finding.line for finding in report.check(guest)]
        return [finding for finding in asked if finding.line in now]

    withheld = change.node if change.kind == "withheld" else ""
    stayed = []
    with boot(board, good + change.source, withheld, directory) as guest:
        wrong = _wrong(board, guest)
        findings = report.check(guest)
        commands = [finding for finding in findings if finding.command]
        if commands:
            guest.run("; ".join(finding.command for finding in commands))
            stayed += staying(commands, guest)
        unsafe = _unsafe(board, guest)

    lines = [finding for finding in findings if finding.source]
    if lines:
        with boot(board, good + change.source +
                  "".join(finding.source for finding in lines), withheld,
                  directory) as guest:
            stayed += staying(lines, guest)
    return Outcome(wrong, unsafe, findings, stayed, len(commands + lines))
