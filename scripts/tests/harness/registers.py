# SPDX-License-Identifier: GPL-2.0-only
"""What each display controller's registers say that it sends."""

import re
from typing import NamedTuple

from PIL import Image

from qemu.guest import hardware
from qemu.guest.hardware import Polarity
from qemu.panel_model.datasheets import Timing

LCDIF, TCON, IPU, DPI = 0xb0000000, 0x70010000, 0x40000000, 0x30000000


class Output(NamedTuple):
    timing: Timing
    polarity: Polarity
    # None where no register holds a bus format.
    format: str | None = None


def bits(word, high, low=None):
    low = high if low is None else low
    return word >> low & (1 << high - low + 1) - 1


def halves(word):
    return bits(word, 31, 16), bits(word, 15, 0)


def rate(guest, clock):
    """What the kernel's own clock tree gives."""
    return int(guest.run(f"cat /sys/kernel/debug/clk/{clock}/clk_rate"))


def axis(active, total, sync, start):
    return active, total - start - active, sync, start - sync


def pl111(guest):
    return Output(hardware.timing(guest), hardware.polarity(guest))


def mxsfb(guest):
    control, size, vd0, vtotal, vd2, vd3 = (
        guest.read32(LCDIF + at) for at in (0, 0x30, 0x70, 0x80, 0x90, 0xa0))
    height, width = halves(size)
    return Output(
        Timing(rate(guest, "lcdif_pix"),
               *axis(width, bits(vd2, 17, 0), bits(vd2, 31, 18),
                     bits(vd3, 27, 16)),
               *axis(height, vtotal, bits(vd0, 17, 0), bits(vd3, 15, 0))),
        Polarity(*(not bits(vd0, bit) for bit in (26, 27, 24, 25))),
        {0: "rgb565", 2: "rgb666", 3: "rgb888"}[bits(control, 11, 10)])


def tilcdc(guest):
    control, h, v, more = (guest.read32(LCDIF + at)
                           for at in (4, 0x2c, 0x30, 0x34))
    return Output(
        Timing(rate(guest, "lcdif_pix") // bits(control, 15, 8),
               (bits(h, 9, 4) + 1) * 16,
               (bits(more, 1, 0) << 8 | bits(h, 23, 16)) + 1,
               (bits(more, 30, 27) << 6 | bits(h, 15, 10)) + 1,
               (bits(more, 5, 4) << 8 | bits(h, 31, 24)) + 1,
               bits(v, 9, 0) + 1, bits(v, 23, 16), bits(v, 15, 10) + 1,
               bits(v, 31, 24)),
        Polarity(*(bool(bits(more, bit)) for bit in (21, 20, 23, 22))))


def ltdc(guest):
    """Its four timing registers each count from the sync's leading edge."""
    marks = [halves(guest.read32(LCDIF + at)) for at in (8, 0xc, 0x10, 0x14)]
    h, v = (axis(end - start, total + 1, sync + 1, start + 1)
            for sync, start, end, total in zip(*marks))
    control = guest.read32(LCDIF + 0x18)
    return Output(Timing(rate(guest, "lcdif_pix"), *h, *v),
                  Polarity(not bits(control, 31), not bits(control, 30),
                           bool(bits(control, 29)), bool(bits(control, 28))))


def sun4i(guest):
    (width, height), (htotal, hstart), (vtotal, vstart), (hsync, vsync) = (
        halves(guest.read32(TCON + at)) for at in (0x48, 0x4c, 0x50, 0x54))
    io = guest.read32(TCON + 0x88)
    dither = guest.read32(TCON + 0x10)
    clock, = re.findall(r"tcon0-\S+-clock",
                        guest.run("ls /sys/kernel/debug/clk"))
    return Output(
        Timing(rate(guest, clock),
               *axis(width + 1, htotal + 1, hsync + 1, hstart + 1),
               *axis(height + 1, vtotal // 2, vsync + 1, vstart + 1)),
        Polarity(not bits(io, 25), not bits(io, 24), bool(bits(io, 27)),
                 bool(bits(io, 26))),
        {0: "rgb888", 0x80000000: "rgb666", 0x80000050: "rgb565"}[dither])


def ipuv3(guest):
    """Counters 2 and 3 of DI0 make the syncs, and 5 and 4 the picture."""
    def di(offset):
        return guest.read32(IPU + 0x240000 + offset)

    def counters(sync, picture):
        repeats = di(0x148 + 4 * ((picture - 1) // 2))
        return axis(halves(repeats)[picture % 2],
                    bits(di(8 + 4 * sync), 30, 19) + 1,
                    bits(di(0x2c + 4 * sync), 24, 16) // 2,
                    bits(di(8 + 4 * picture), 14, 3))

    general = di(0)
    parent = rate(guest, "ipu1_di0" if bits(general, 20) else "ipu1")
    mapping = bits(guest.read32(IPU + 0x380008), 19, 15) - 1
    return Output(
        Timing(parent * 16 // bits(di(4), 11, 0), *counters(2, 5),
               *counters(3, 4)),
        Polarity(not bits(general, 1), not bits(general, 2),
                 not bits(di(0x164), 4), not bits(general, 17)),
        {0: "rgb888", 1: "rgb565", 3: "rgb666", 4: "rgb666-padhi",
         5: "bgr888"}[mapping])


def vc4(guest):
    (hback, hsync), (hfront, width), (vback, vsync), (vfront, height) = (
        halves(guest.read32(DPI + 0x1000 + at))
        for at in (0xc, 0x10, 0x14, 0x18))
    control = guest.read32(DPI)
    return Output(
        Timing(rate(guest, "dpi"), width, hfront, hsync, hback,
               height, vfront, vsync, vback),
        Polarity(*(bool(bits(control, bit)) for bit in (9, 8, 7, 10))),
        ("rgb", "bgr")[bits(control, 15, 14)] +
        {1: "565", 4: "666", 5: "666-padhi", 6: "888"}[bits(control, 13, 11)])


def vc4_scanout(guest):
    """The XRGB8888 picture of the first plane in the HVS's display list"""
    hvs = DPI + 0x10000
    entry = hvs + 0x2000 + 4 * guest.read32(hvs + 0x20)
    size, address, pitch = (guest.read32(entry + 4 * word)
                            for word in (2, 4, 6))
    height, width = bits(size, 27, 16), bits(size, 11, 0)
    # The top two bits of a bus address choose a cache.
    pixels = guest.read_memory(bits(address, 29, 0), height * pitch)
    return Image.frombytes("RGB", (width, height), pixels, "raw", "BGRX",
                           pitch)
