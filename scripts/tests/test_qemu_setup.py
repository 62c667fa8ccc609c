# SPDX-License-Identifier: GPL-2.0-only
"""The QEMU test setup survives a hung guest and an interrupted build."""

import os

import pytest

from qemu import cache
from qemu.host import SetupError
from qemu.kernels.built import DEBUG_MAIN


def test_hung_guest_is_stopped_and_its_log_kept(boot):
    guest = boot(DEBUG_MAIN, "")
    with pytest.raises(SetupError, match=f"hung.*{guest.log_file}"):
        guest.run("while :; do :; done", limit=1)
    assert "Linux version" in guest.log


def test_interrupted_cache_entry_restarts_clean(tmp_path, monkeypatch):
    def interrupted(path):
        (path / "half").touch()
        raise KeyboardInterrupt

    monkeypatch.setattr(cache, "ROOT", tmp_path)
    with pytest.raises(KeyboardInterrupt):
        cache.entry("linux", interrupted)
    for build in (lambda path: (path / "whole").touch(), interrupted):
        entry = cache.entry("linux", build)
        assert [path.name for path in entry.glob("[!.]*")] == ["whole"]

    (tmp_path / "not-ours").mkdir()
    cache.clear()
    assert os.listdir(tmp_path) == ["not-ours"]
