# SPDX-License-Identifier: GPL-2.0-only
"""Many power cycles. kmemleak would find what a single one leaks."""

import re

from qemu.guest import board, timeline
from qemu.kernels.built import DEBUG_MAIN
from qemu.panel_model.datasheets import find

from harness.fbdev import BLANK, FBDEV_ONLY

CYCLES = 60
KMEMLEAK = "/sys/kernel/debug/kmemleak"


def test_power_cycles_leak_nothing(boot):
    # No console on fb0: it would be redrawn in every cycle.
    guest = boot(DEBUG_MAIN, board.wired(find("tcg043wqlbaann")),
                 cmdline=f"kmemleak=on {FBDEV_ONLY}")
    # PL111 leaks each time it defers, so forget all that came before.
    guest.run(f"load; echo 4 >{BLANK}; sleep 10; echo scan >{KMEMLEAK}; "
              f"echo scan >{KMEMLEAK}; echo clear >{KMEMLEAK}; "
              "mkfifo /tmp/never; exec 4<>/tmp/never")

    # "read" waits without a fork. The next cycle comes just after VDD falls.
    edges = timeline.record(
        guest, f"for i in $(seq {CYCLES}); do echo 0 >{BLANK}; "
        f"echo 4 >{BLANK}; read -t 0.3 <&4; done; true")

    assert edges.order() == " ".join(
        ["video+ VDD+ DISP+ backlight+ backlight- DISP- video- VDD-"] * CYCLES)
    rests = [on - off for off, on in
             zip(edges.times("VDD", 0), edges.times("VDD", 1)[1:])]
    assert 100 <= min(rests) <= 102

    assert re.search(r"panel-vdd +0 ", guest.run(
        "cat /sys/kernel/debug/regulator/regulator_summary"))
    assert guest.run(f"sleep 10; echo scan >{KMEMLEAK}; "
                     f"echo scan >{KMEMLEAK}; cat {KMEMLEAK}") == ""
    assert guest.messages() == []
