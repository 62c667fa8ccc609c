# SPDX-License-Identifier: GPL-2.0-only
"""Drawing what the tests saw."""

import hashlib

from PIL import Image, ImageDraw, ImageFont, ImageOps

from qemu.guest.timeline import Timeline

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
MARGIN = 16
INK = "#202020"


def ppm_md5(picture: Image.Image) -> str:
    """Return the sum of the file that kyocera-testcard -o would write."""
    header = b"P6\n%d %d\n255\n" % picture.size
    return hashlib.md5(header + picture.tobytes()).hexdigest()


def flips(picture: Image.Image) -> dict[str, Image.Image]:
    return {"": picture, ", mirrored": ImageOps.mirror(picture),
            ", flipped top to bottom": ImageOps.flip(picture),
            ", turned by 180 degrees": picture.rotate(180)}


def side_by_side(pictures: dict[str, Image.Image]) -> Image.Image:
    """Lay equal pictures out in a row, unscaled, each under its caption."""
    width, height = next(iter(pictures.values())).size
    sheet = Image.new("RGB", (len(pictures) * (width + MARGIN) + MARGIN,
                              height + 3 * MARGIN), "#d0d0d0")
    for index, (caption, picture) in enumerate(pictures.items()):
        x = MARGIN + index * (width + MARGIN)
        ImageDraw.Draw(sheet).text((x, MARGIN // 2), caption, INK,
                                   ImageFont.truetype(FONT, 14))
        sheet.paste(picture, (x, 2 * MARGIN))
    return sheet


def waveforms(title: str, edges: Timeline) -> Image.Image:
    """Draw one trace per signal, each edge labelled in ms from VDD's rise."""
    signals = list(dict.fromkeys(edge.signal for edge in edges))
    left, right, pitch, swing = 110, 880, 52, 20
    sheet = Image.new("RGB", (right + MARGIN, 50 + pitch * len(signals)),
                      "white")
    draw = ImageDraw.Draw(sheet)
    font = ImageFont.truetype(FONT, 13)
    draw.text((MARGIN, 10), f"{title}: ms after VDD rises", INK, font)
    scale = (right - left - 80) / (edges[-1].ms - edges[0].ms)
    for index, signal in enumerate(signals):
        low = 66 + index * pitch
        draw.text((MARGIN, low - swing), signal, INK, font)
        points = [(left, low)]
        for edge in edges:
            if edge.signal == signal:
                x = left + 40 + round((edge.ms - edges[0].ms) * scale)
                points += [(x, points[-1][1]), (x, low - swing * edge.level)]
                draw.text((x, low + 4), f"{edge.ms - edges.at('VDD', 1):.0f}",
                          INK, font, anchor="ma")
        draw.line([*points, (right, points[-1][1])], "#1050c0", 2)
    return sheet
