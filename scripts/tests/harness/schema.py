# SPDX-License-Identifier: GPL-2.0-only
"""Validating compiled device trees against the binding."""

import shutil

from qemu.guest import board
from qemu.host import REPO, run
from qemu.kernels.base import source

BINDINGS = "Documentation/devicetree/bindings"
BINDING = "display/panel/kyo,dpi-panels.yaml"
REFERENCED = ("display/panel/panel-common.yaml",
              "display/panel/panel-timing.yaml",
              "display/panel/display-timings.yaml",
              "media/video-interfaces.yaml")


def mention(name):
    """Newer dt-schema does not name a property that a condition forbids."""
    return rf"({name}|\): False schema does not allow)"


class Schema:
    def __init__(self, directory, binding=REPO / BINDINGS / BINDING):
        self.root = directory / "bindings"
        self.processed = directory / "schema.json"
        for name in REFERENCED:
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source() / BINDINGS / name, self.root / name)
        self.binding = shutil.copy(binding, (self.root / BINDING).parent)
        run("/usr/bin/dt-mk-schema", "-j", "-o", self.processed, self.root)

    def complaints(self):
        """What the kernel's two checks say of the binding itself"""
        return (run("/usr/bin/dt-doc-validate", "-u", self.root,
                    self.binding) +
                run("/usr/bin/yamllint", "--strict", "-c",
                    source() / BINDINGS / ".yamllint", self.binding))

    def examples(self):
        dts = self.processed.with_name("example.dts")
        dts.write_text(run("/usr/bin/dt-extract-example", self.binding))
        return board.compile_dts(source(), dts, dts.with_suffix(".dtb"))

    def findings(self, *blobs):
        """dt-validate exits 0 whatever it finds, so return what it said."""
        return run("/usr/bin/dt-validate", "-s", self.processed,
                   "-l", "kyo,", *blobs)
