# SPDX-License-Identifier: GPL-2.0-only
"""make board-dtb, and the package's kyocera-board-dtb.

The arguments are the overlays' directory and the output's. The options are
make's variables, from the environment or from further NAME=value arguments.
"""

import os
import sys
from pathlib import Path

from .errors import BoardError
from .merge import find_panel, merge

OPTIONS = ("BASE", "PANEL", "VDD_SWITCH")


def main(overlays: Path, directory: Path, words: list[str]) -> None:
    options = {name: os.environ.get(name, "") for name in OPTIONS}
    for name, _, value in (word.partition("=") for word in words):
        options[name] = value
    if tuple(options) != OPTIONS or not (options["BASE"] and options["PANEL"]):
        raise BoardError("Usage: make board-dtb, or kyocera-board-dtb, with "
                         "BASE=<stock .dtb> PANEL=<model> [VDD_SWITCH=1]")
    switch = options["VDD_SWITCH"] or "0"
    if switch not in ("0", "1"):
        raise BoardError(f"VDD_SWITCH is 0 or 1, not '{switch}'")

    base = Path(options["BASE"]).expanduser()
    part = find_panel(options["PANEL"], overlays)
    output = directory.resolve() / base.name
    directory.mkdir(exist_ok=True)
    board = merge(base, part.split("-")[0].lower(), overlays, output,
                  switch == "1")
    print(f"Wrote {output}, with the {part}", board.precaution,
          "Boot once with the panel unplugged, and run: "
          "sudo kyocera-testcard --check", sep="\n")


try:
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
except (BoardError, OSError) as error:
    sys.exit(str(error))
