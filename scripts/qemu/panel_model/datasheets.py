# SPDX-License-Identifier: GPL-2.0-only
"""The datasheets' and drawings' figures, apart from the driver's tables."""

from dataclasses import dataclass
from typing import NamedTuple

from qemu.host import SetupError

# Least and greatest; None where the datasheet states nothing.
Limits = tuple[int | None, int | None]
UNSTATED: Limits = (None, None)


class Timing(NamedTuple):
    """A mode, in the terms of a panel-timing node."""

    clock_frequency: int
    hactive: int
    hfront_porch: int
    hsync_len: int
    hback_porch: int
    vactive: int
    vfront_porch: int
    vsync_len: int
    vback_porch: int

    @property
    def htotal(self) -> int:
        return sum(self[1:5])

    @property
    def vtotal(self) -> int:
        return sum(self[5:9])

    @property
    def frame_ms(self) -> float:
        return 1000 * self.htotal * self.vtotal / self.clock_frequency

    def node(self, extra: str = "") -> str:
        cells = "".join(f"{name.replace('_', '-')} = <{value}>; "
                        for name, value in self._asdict().items())
        return f"panel-timing {{ {cells}{extra} }};"


@dataclass(frozen=True)
class Panel:
    part: str
    default: Timing
    size_mm: tuple[int, int]
    # Level of each control pin while an unflipped picture shows.
    pins: dict[str, int]
    clock_hz: Limits
    line_us: Limits
    htotal: Limits
    hstart: Limits
    vtotal: Limits
    vstart: Limits
    # The datasheet's "TH - n" as the latest first pixel.
    hstart_below_total: int | None = None
    hsync: Limits = (2, 200)
    vsync: Limits = (2, 34)
    hfront: Limits = UNSTATED
    vfront: Limits = UNSTATED
    # Whether hstart counts from Hsync's trailing edge, or its leading one.
    counts_from_hsync_end: bool = True
    # The first pixel with ENAB tied low, counted likewise.
    enab_low_start: int | None = 104
    samples_rising: bool = False

    @property
    def name(self) -> str:
        return self.part.split("-")[0].lower()

    @property
    def compatible(self) -> str:
        return f"kyo,{self.part.lower()}"

    @property
    def size(self) -> tuple[int, int]:
        return self.default.hactive, self.default.vactive

    @property
    def has_disp(self) -> bool:
        return "DISP" in self.pins

    def first_pixel(self, timing: Timing) -> int:
        if self.counts_from_hsync_end:
            return timing.hback_porch
        return timing.hsync_len + timing.hback_porch

    def first_pixel_limits(self, timing: Timing) -> Limits:
        if self.hstart_below_total:
            return self.hstart[0], timing.htotal - self.hstart_below_total
        return self.hstart


VGA = Timing(25_180_000, 640, 40, 16, 104, 480, 11, 2, 32)

PANELS = (
    Panel("TCG057QVLCP-G00", Timing(6_300_000, 320, 20, 8, 52, 240, 15, 2, 5),
          size_mm=(115, 86), pins={"R/L": 0, "U/D": 1},
          clock_hz=(None, 7_000_000), line_us=(50, None), htotal=(360, 450),
          hstart=(2, None), hstart_below_total=340, enab_low_start=52,
          vtotal=(251, 280), vstart=(7, 7)),
    Panel("TCG043WQLBAANN-GN00",
          Timing(9_000_000, 480, 5, 4, 36, 272, 8, 2, 6),
          size_mm=(95, 54), pins={"DISP": 1},
          clock_hz=(5_000_000, 12_000_000), line_us=(55, 65),
          htotal=(520, 800), hstart=(36, 255), hsync=(1, None), hfront=(4, 65),
          vtotal=(277, 400), vstart=(3, 31), vsync=(1, None), vfront=(2, 97),
          counts_from_hsync_end=False, enab_low_start=None,
          samples_rising=True),
    Panel("TCG057VGLGA-G00", VGA,
          size_mm=(115, 86), pins={"R/L": 0, "U/D": 1},
          clock_hz=(22_660_000, 27_690_000), line_us=(30, None),
          htotal=(770, 850), hstart=(44, 104),
          vtotal=(515, 560), vstart=(34, 34)),
    Panel("THG062HVLAH-G00", VGA._replace(vactive=240, vfront_porch=251),
          size_mm=(148, 55), pins={"R/L": 1, "U/D": 0, "V/Q": 1},
          clock_hz=(None, 28_330_000), line_us=(30, None), htotal=(770, 900),
          hstart=(44, None), hstart_below_total=664,
          vtotal=(515, 560), vstart=(34, 34)),
    Panel("TCG104VGLAAANN-AN00", VGA,
          size_mm=(211, 158), pins={"R/L": 0, "U/D": 1},
          clock_hz=(22_660_000, 27_690_000), line_us=(30, None),
          htotal=(770, 850), hstart=(44, None), hstart_below_total=664,
          vtotal=(515, 560), vstart=(34, 34)),
)


def find(name: str) -> Panel:
    """Look up a part number, in either case, with or without its suffix."""
    for panel in PANELS:
        if name.strip().lower() in (panel.name, panel.part.lower()):
            return panel
    raise SetupError(f"Unknown panel '{name}'. The panels are:\n"
                     + "\n".join(f"  {panel.part}" for panel in PANELS))
