# SPDX-License-Identifier: GPL-2.0-only
"""What the test pattern must show. Elements are searched for, not located."""

from itertools import groupby

from PIL import Image

BLACK, WHITE, YELLOW = (0, 0, 0), (255, 255, 255), (255, 255, 0)
PRIMARIES = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]


def rows(picture):
    pixels = list(picture.getdata())
    return [pixels[start:start + picture.width]
            for start in range(0, len(pixels), picture.width)]


def blocks(row, least):
    """Return the colours of the runs that are at least `least` long."""
    return [colour for colour, run in groupby(row) if len(list(run)) >= least]


def check_edges(picture):
    """Each edge has a one-pixel line, and ticks at the depths they name."""
    for turn in range(4):
        lines = rows(picture.rotate(90 * turn, expand=True))
        assert set(lines[0]) == {WHITE}
        assert WHITE not in lines[1][1:-1]
        ticks = [depth for depth in range(45)
                 if YELLOW in blocks(lines[depth], 5)]
        assert ticks == [*range(1, 13), 16, 20] + [24, 32, 40] * (turn % 2)
        for depth in ticks:
            run = max(("".join("y" if pixel == YELLOW else " " for pixel
                               in lines[depth])).split(), key=len)
            start = next(x for x in range(len(lines[depth])) if
                         lines[depth][x:x + len(run)] == [YELLOW] * len(run))
            assert any(WHITE in line[start:start + len(run)]
                       for line in lines[depth + 2:depth + 9]), "no number"


def check_checkerboard(lines):
    pattern = bytes([0, 255] * 20)
    starts = [bytes(pixel[0] & pixel[1] & pixel[2] for pixel in line)
              .find(pattern) for line in lines]
    found = [start for start in starts if start >= 0]
    assert len(found) >= 16
    assert all((a - b) % 2 for a, b in zip(found, found[1:]))


def check_ramps(lines):
    for colour in (*PRIMARIES, WHITE):
        scale = [tuple(level * (part > 0) for part in colour)
                 for level in range(256)]
        ramp = max(([max(pixel) for pixel in line[45:-45] if pixel != BLACK]
                    for line in lines if set(line[45:-45]) <= set(scale)),
                   key=lambda levels: len(set(levels)))
        rising = ramp[ramp.index(min(ramp)):ramp.index(255, 50) + 1]
        assert rising == sorted(rising)
        assert {level >> 2 for level in rising} == set(range(64))


def check_bits(lines):
    """Every data bit, highest first: alone, and missing from full colour."""
    runs = [[colour for colour in blocks(line, 12)
             if colour not in (BLACK, *PRIMARIES)] for line in lines]
    for colour in PRIMARIES:
        for level in (lambda bit: bit, lambda bit: 255 - bit):
            assert runs.count([tuple(part & level(1 << shift)
                                     for part in colour)
                               for shift in range(7, -1, -1)]) >= 6


def letters(picture):
    """Split a two-colour picture into letters, each as 5x7 strings."""
    ink = picture.convert("L").point(
        lambda level, paper=picture.convert("L").getpixel((0, 0)):
        255 * (level != paper))
    word = ink.crop(ink.getbbox())
    size = word.height // 7
    word = word.resize((word.width // size, 7), Image.NEAREST)
    return [["".join(" #"[bool(word.getpixel((x + dx, y)))] for dx in range(5))
             for y in range(7)] for x in range(0, word.width, 6)]


def read(picture):
    """Name T, L, B, R, G, W and E by their strokes; others become '?'."""
    def name(g):
        stem = all(row[0] == "#" for row in g)
        if g[0] == "#####" and all(row == "  #  " for row in g[1:]):
            return "T"
        if stem and g[6] == "#####":
            return "E" if g[0] == "#####" else "L"
        if stem and g[0] == g[3] == "#### ":
            return "B" if g[6] == "#### " else "R"
        if not stem and g[1] == "#    " and g[5] == "#   #":
            return "G"
        return "W" if stem and g[4] == "# # #" else "?"
    return "".join(map(name, letters(picture)))


def check_names(picture, lines):
    band = [y for y, line in enumerate(lines) if [
        colour for colour in blocks(line, 40) if colour != BLACK] ==
        [*PRIMARIES, WHITE]]
    words = []
    for colour in (*PRIMARIES, WHITE):
        xs = [x for x in range(45, picture.width - 45)
              if lines[band[0]][x] == colour]
        words.append(read(picture.crop((xs[0], band[0], xs[-1], band[-1]))))
    assert words == ["RE?", "GREE?", "BL?E", "W??TE"]


def check_corners(picture):
    w, h = picture.size
    dx, dy = (56, 36) if h >= 480 else (30, 24)
    assert [read(picture.crop((x, y, x + dx, y + dy)))
            for y in (2, h - 2 - dy) for x in (2, w - 2 - dx)] == [
                "TL", "TR", "BL", "BR"]


def check(picture):
    lines = rows(picture)
    check_edges(picture)
    check_checkerboard(lines)
    check_ramps(lines)
    check_bits(lines)
    check_names(picture, lines)
    check_corners(picture)
