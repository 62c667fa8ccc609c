# SPDX-License-Identifier: GPL-2.0-only
"""What the emulated hardware puts on the panel's connector."""

import re
from typing import NamedTuple

from qemu.guest.board import LINES
from qemu.guest.emulator import Guest
from qemu.panel_model.datasheets import Timing

SYS_LED = 0x10000008
PL111 = 0x10020000


class Polarity(NamedTuple):
    hsync_low: bool
    vsync_low: bool
    de_low: bool
    sample_rising: bool


def levels(guest: Guest) -> dict[str, int]:
    register = guest.read32(SYS_LED)
    return {name: register >> line & 1 for name, line in LINES.items()}


def video_is_on(guest: Guest) -> bool:
    return bool(guest.read32(PL111 + 0x18) & 1)


def timing(guest: Guest) -> Timing:
    """This board gives PL111 no clock divider."""
    # QEMU's oscillator keeps the rate last written; the kernel reads it back.
    summary = guest.run("grep clcdclk /sys/kernel/debug/clk/clk_summary")
    return lengths(guest)._replace(
        clock_frequency=int(re.findall(r"\d{6,}", summary)[0]))


def lengths(guest: Guest) -> Timing:
    """Decode PL111's TIM0 and TIM1, which have all but the clock."""
    h, v = guest.read32(PL111), guest.read32(PL111 + 4)
    return Timing(
        clock_frequency=0,
        hactive=((h >> 2 & 0x3f) + 1) * 16, hsync_len=(h >> 8 & 0xff) + 1,
        hfront_porch=(h >> 16 & 0xff) + 1, hback_porch=(h >> 24) + 1,
        vactive=(v & 0x3ff) + 1, vsync_len=(v >> 10 & 0x3f) + 1,
        vfront_porch=v >> 16 & 0xff, vback_porch=v >> 24)


def polarity(guest: Guest) -> Polarity:
    """Decode IHS, IVS, IOE and IPC from PL111's TIM2."""
    tim2 = guest.read32(PL111 + 8)
    return Polarity(*(bool(tim2 >> bit & 1) for bit in (12, 11, 14, 13)))
