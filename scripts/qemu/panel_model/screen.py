# SPDX-License-Identifier: GPL-2.0-only
"""A model of the panel: what its screen shows, given the signals at its pins.

It follows the drawings that Documentation/inferences.md names. They do not say
what a panel does outside its limits, so there the picture is hatched in red.
"""

from dataclasses import dataclass

from PIL import Image, ImageChops, ImageDraw, ImageOps

from qemu.guest import hardware
from qemu.guest.emulator import Guest
from qemu.guest.hardware import Polarity
from qemu.panel_model import pictures
from qemu.panel_model.datasheets import Panel, Timing

EDGES = ("falling", "rising")


@dataclass(frozen=True)
class Screen:
    picture: Image.Image
    # How far the picture has moved, before any flip.
    right: int = 0
    down: int = 0
    # Each way in which the signals are outside what the panel is made for.
    violations: tuple[str, ...] = ()

    @property
    def faults(self) -> list[str]:
        found = list(self.violations)
        for shift, unit, sides in ((self.right, "pixel", ("left", "right")),
                                   (self.down, "line", ("top", "bottom"))):
            if shift:
                found.append(f"{abs(shift)} {unit}{'s' * (abs(shift) > 1)} "
                             f"lost at the {sides[shift > 0]}")
        return found


def _nearest(value: int, least: int | None, greatest: int | None) -> int:
    value = max(value, least or 0)
    return min(value, greatest or value)


def _horizontal(panel: Panel, timing: Timing,
                enab_low: bool) -> tuple[int, list[str]]:
    """Return the shift to the right, and the violations."""
    start = panel.first_pixel(timing)
    if enab_low and panel.enab_low_start:
        return start - panel.enab_low_start, []

    least, greatest = panel.first_pixel_limits(timing)
    taken = _nearest(start, least, greatest)
    if taken == start:
        return 0, []
    edge = "trailing" if panel.counts_from_hsync_end else "leading"
    return start - taken, [f"the first pixel is {start} clocks after Hsync's "
                           f"{edge} edge, outside {least} to {greatest}"]


def _vertical(panel: Panel, timing: Timing) -> tuple[int, list[str]]:
    """Return the shift downwards, and the violations.

    An 18-bit panel counts its blank lines from the first end of Hsync after
    Vsync falls, which is in Vsync's own first line, and pays ENAB no heed.
    """
    start = timing.vsync_len + timing.vback_porch
    least, greatest = panel.vstart
    taken = _nearest(start, least, greatest)
    if taken == start or least == greatest:
        return start - taken, []
    return start - taken, [f"the first line is {start} lines after Vsync's "
                           f"leading edge, outside {least} to {greatest}"]


def _sampled_as_it_changes(picture: Image.Image) -> Image.Image:
    """On every other line, let the pixel before win the race."""
    mask = Image.new("1", picture.size)
    for y in range(0, picture.height, 2):
        ImageDraw.Draw(mask).line((0, y, picture.width, y), 1)
    return Image.composite(ImageChops.offset(picture, 1, 0), picture, mask)


def _hatch(picture: Image.Image) -> None:
    for x in range(-picture.height, picture.width, 48):
        ImageDraw.Draw(picture).line(
            (x, 0, x + picture.height, picture.height), "red", 3)


def receive(panel: Panel, frame: Image.Image, timing: Timing,
            polarity: Polarity, enab_low: bool = False) -> Screen:
    """Send `frame` to a powered panel. Blanking is black."""
    right, violations = _horizontal(panel, timing, enab_low)
    down, vertical = _vertical(panel, timing)
    violations += vertical
    picture = Image.new("RGB", panel.size)
    picture.paste(frame, (right, down))

    if not polarity.hsync_low or not polarity.vsync_low:
        violations.append("a sync is positive")
    if polarity.de_low and not enab_low:
        violations.append("DE is negative")
    if polarity.sample_rising != panel.samples_rising:
        violations.append(f"data changes on the {EDGES[panel.samples_rising]} "
                          "clock edge, on which the panel samples")
        picture = _sampled_as_it_changes(picture)
    if violations:
        _hatch(picture)
    return Screen(picture, right, down, tuple(violations))


def look(guest: Guest, panel: Panel, enab_low: bool = False) -> Screen:
    """Return what the panel shows, from PL111's registers and the pins."""
    pins = hardware.levels(guest)
    if not pins["backlight"]:
        return Screen(Image.new("RGB", panel.size, "black"),
                      violations=("the backlight is off",))
    if (not pins["VDD"] or not hardware.video_is_on(guest) or
            panel.has_disp and not pins["DISP"]):
        return Screen(Image.new("RGB", panel.size, "white"),
                      violations=("VDD, DISP or the video is off",))

    screen = receive(panel, guest.screenshot(), hardware.lengths(guest),
                     hardware.polarity(guest), enab_low)
    for pin, reverse in (("R/L", ImageOps.mirror), ("U/D", ImageOps.flip)):
        if pin in panel.pins and pins[pin] != panel.pins[pin]:
            screen.picture.paste(reverse(screen.picture))
    return screen


def is_test_pattern(guest: Guest, picture: Image.Image) -> bool:
    """Compare it with the file that the guest's own program draws."""
    return pictures.ppm_md5(picture) in guest.run(
        f"kyocera-testcard -s {picture.width}x{picture.height} "
        "-o /tmp/pattern.ppm; md5sum /tmp/pattern.ppm")
