# SPDX-License-Identifier: GPL-2.0-only
"""Directories that are built once and kept outside the checkout."""

import fcntl
import hashlib
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(os.environ.get("KYOCERA_DPI_CACHE") or Path(
    os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache",
    "panel-kyocera-dpi")).resolve()


def digest(*inputs: str | Path) -> str:
    """Hash strings, and the names and contents of files."""
    state = hashlib.sha256()
    for item in inputs:
        if isinstance(item, Path):
            state.update(item.name.encode() + b"\0" + item.read_bytes())
        else:
            state.update(item.encode())
        state.update(b"\0")
    return state.hexdigest()[:12]


@contextmanager
def locked(name: str) -> Iterator[Path]:
    """Hold one cache directory against other processes."""
    ROOT.mkdir(parents=True, exist_ok=True)
    with (ROOT / f"{name}.kyocera-lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield ROOT / name


def entry(name: str, build: Callable[[Path], None]) -> Path:
    """Return the directory `name`, calling `build` unless it is whole.

    An interrupted build starts again from nothing: a compiler that was
    killed can leave a truncated file that make takes for finished.
    """
    with locked(name) as path:
        stamp = path / ".complete"
        if not stamp.exists():
            if path.exists():
                shutil.rmtree(path)
            path.mkdir()
            build(path)
            stamp.touch()
        return path


def clear() -> None:
    """Remove the entries alone: the user may have chosen a shared ROOT."""
    for lock in ROOT.glob("*.kyocera-lock"):
        if lock.with_suffix("").exists():
            shutil.rmtree(lock.with_suffix(""))
        lock.unlink()
