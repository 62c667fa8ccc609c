# SPDX-License-Identifier: GPL-2.0-only
"""Turn on one panel, and show its picture, its mode and its pins."""

import shutil
from pathlib import Path

from qemu.guest import board, timeline
from qemu.guest.emulator import Guest, boot
from qemu.host import OUTPUT, REPO, SetupError, say
from qemu.kernels.base import Kernel
from qemu.panel_model import datasheets, pictures, screen


def choose(name: str, enab: str) -> tuple[datasheets.Panel, bool]:
    """Return the panel that make's variables name, and whether ENAB is low."""
    if enab not in ("", "wired", "low"):
        raise SetupError(f"ENAB is 'wired' or 'low', not '{enab}'")
    low = enab == "low"
    panel = datasheets.find(
        name or ("tcg057vglga" if low else "tcg043wqlbaann"))
    if low and not panel.enab_low_start:
        raise SetupError(f"The {panel.part} has no ENAB to tie low: its DE "
                         "must be wired. Choose another PANEL.")
    return panel, low


def _verdict(guest: Guest, seen: screen.Screen) -> list[str]:
    if seen.faults:
        return [f"WRONG: {fault}" for fault in seen.faults]
    for how, picture in pictures.flips(seen.picture).items():
        if screen.is_test_pattern(guest, picture):
            return [f"the test pattern, pixel for pixel{how}"]
    return ["WRONG: the picture is not the test pattern"]


def run(kernel: Kernel, panel: datasheets.Panel, properties: str,
        output: Path, enab_low: bool = False) -> None:
    source = board.wired(panel, properties) + board.LCD_PINS
    with boot(kernel, source, output / panel.name) as guest:
        say(f"Booted Linux {guest.run('uname -r').strip()} under QEMU")
        guest.attempt("load")
        for message in guest.messages():
            print(f"driver:      {message}")
        if guest.attempt("test -e /dev/dri/card0")[0]:
            raise SetupError(f"The panel did not probe; see {guest.log_file}")

        guest.run("bars")
        bars = screen.look(guest, panel, enab_low)
        guest.run("blank; show kyocera-testcard -t 0")
        pattern = screen.look(guest, panel, enab_low)
        verdict = _verdict(guest, pattern)
        report = guest.run("blank; sleep 1; grep : /tmp/shown")
        recorded = timeline.record(
            guest, f"LIT_SECONDS=0.5 && {timeline.ON_AND_OFF}")
    edges = timeline.Timeline(
        edge._replace(signal="LCD pins") if edge.signal == "pinmux" else edge
        for edge in recorded)

    print(f"panel:       {panel.part}{', ENAB tied low' * enab_low}")
    print(report + "\n".join(f"screen:      {line}" for line in verdict))
    print("pins, ms after VDD rises:")
    for level, title in ((1, "on"), (0, "off")):
        print(f"  {title + ':':5}" + ", ".join(
            f"{edge.signal} {edge.ms - edges.at('VDD', 1):.1f}"
            for edge in edges if edge.level == level))

    picture = output / f"{panel.name}.png"
    pictures.side_by_side({
        f"{panel.part}: modetest": bars.picture,
        "kyocera-testcard" + ": WRONG" * bool(pattern.faults): pattern.picture,
    }).save(picture)
    sequence = output / f"{panel.name}-power.png"
    pictures.waveforms(panel.part, edges).save(sequence)
    print(f"pictures:    {picture}\n             {sequence}")


def draw_manual_pictures(kernel: Kernel) -> None:
    panel = datasheets.find("tcg043wqlbaann")
    run(kernel, panel, "", OUTPUT / "demo")
    for suffix, name in (("", "demo"), ("-power", "power-sequence")):
        shutil.copy(OUTPUT / f"demo/{panel.name}{suffix}.png",
                    REPO / f"Documentation/images/{name}.png")
