# SPDX-License-Identifier: GPL-2.0-only
"""Checks a compiled device tree, since libfdt can crash on a damaged one."""

import re
import struct
import subprocess
from pathlib import Path

from .errors import BoardError

# The magic number, the total size, and the strings block's offset and size
HEADER = struct.Struct(">II4xI16xI4x")
MAGIC = 0xd00dfeed


def flaw(blob: Path) -> str:
    """Return what is wrong with it, if anything."""
    with blob.open("rb") as file:
        header = file.read(HEADER.size).ljust(HEADER.size, b"\0")
        magic, size, strings_at, strings_size = HEADER.unpack(header)
        if magic != MAGIC:
            return "it does not start like one"
        if not strings_at + strings_size <= size <= blob.stat().st_size:
            return "it is shorter than its header says"
        file.seek(strings_at)
        if not re.fullmatch(rb"([ -~]+\0)*", file.read(strings_size)):
            return "the names of its properties are damaged"

    dtc = subprocess.run(["dtc", "-q", "-I", "dtb", "-O", "null", blob],
                         text=True, errors="replace", capture_output=True)
    first_line = dtc.stderr.partition("\n")[0][:200]
    return f"dtc says {first_line!a}" if dtc.returncode else ""


def validate(blob: Path, name: str) -> None:
    try:
        reason = flaw(blob)
    except OSError as error:
        raise BoardError(f"Cannot read {error.filename}: {error.strerror}"
                         ) from None
    if reason:
        raise BoardError(f"{name} is not a whole, compiled device tree "
                         f"(.dtb): {reason}. Nothing was written.")
