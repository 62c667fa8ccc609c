# SPDX-License-Identifier: GPL-2.0-only
"""Running host commands, with progress and errors a person can act on."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

REPO = Path(__file__).resolve().parents[2]
OUTPUT = REPO / "build"
PROGRESS_SECONDS = 15


class SetupError(Exception):
    """A failure whose message is all that the user needs."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def tail(text: str) -> str:
    return "\n".join(text.splitlines()[-30:])


def copy_checkout(directory: Path) -> Path:
    """Copy the project into `directory`, without build/ or git history."""
    copy = directory / "checkout"
    shutil.copytree(REPO, copy, ignore=shutil.ignore_patterns(".git", "build"))
    return copy


def run(*command: str | Path, cwd: Path | None = None,
        stdin: str = "") -> str:
    """Return what the command printed on stdout and stderr."""
    done = subprocess.run(command, cwd=cwd, input=stdin, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        words = " ".join(map(str, command))
        raise SetupError(f"{words} failed:\n{tail(done.stdout)}")
    return done.stdout


def run_long(title: str, log: Path, *command: str | Path) -> None:
    """Run a slow command into a log, and show that it is alive."""
    say(f"{title} (log: {log})")
    start = time.monotonic()
    with log.open("w") as out, subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=out,
            stderr=subprocess.STDOUT) as process:
        while process.returncode is None:
            try:
                process.wait(PROGRESS_SECONDS)
            except subprocess.TimeoutExpired:
                lines = log.read_text().splitlines() or ["working"]
                say(f"  {time.monotonic() - start:4.0f} s  "
                    f"{' '.join(lines[-1].split())[:70]}")
    if process.returncode:
        raise SetupError(f"{title} failed:\n{tail(log.read_text())}")
