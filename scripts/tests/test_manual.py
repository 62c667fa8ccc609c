# SPDX-License-Identifier: GPL-2.0-only
"""The manual keeps up with the code."""

import re

from bench.datasheets import PANELS
from bench.host import REPO, run

MANUAL = REPO / "Documentation"


def driver_messages():
    """Return each message with its conversions written as '…'."""
    code = "".join(path.read_text() for path in REPO.glob("drivers/*.[ch]"))
    calls = re.findall(r"\b(?:dev|pr|drm|DRM)_(?:err|warn|notice|info|printk|"
                       r'ERROR)\w*\((.*?\\n")', code, re.S)
    formats = [re.search(r'"(.*?)\\n"', call)[1] for call in calls]
    return {re.sub(r"(%(?:ll)?[sdu]|%pe)+", "…", text) for text in formats}


def test_troubleshooting_lists_every_message_and_no_other():
    page = (MANUAL / "troubleshooting.md").read_text()
    table = page.split("## Driver messages")[1].split("\n## ")[0]
    assert set(re.findall(r"^\| `(.*?)` \| \S", table, re.M)) == (
        driver_messages())


def test_default_modes_are_the_tested_ones():
    page = (MANUAL / "timing.md").read_text()
    for panel in PANELS:
        t = panel.default
        assert (f"| {panel.name.upper()} | {t.clock_frequency} | "
                "{} / {} / {} / {} | {} / {} / {} / {} |".format(*t[1:])
                ) in page


def test_links_and_make_targets_exist():
    targets = re.findall(r"^\S+", run("make", "-sC", REPO, "help"), re.M)
    for page in (REPO / "README.md", *MANUAL.glob("*.md")):
        text = page.read_text()
        for link in re.findall(r"\]\(([^)#:]+)[)#]", text):
            assert (page.parent / link).exists(), (page, link)
        for target in re.findall(r"(?:`|^ *)make ([a-z][a-z_-]*)", text, re.M):
            assert target in targets, (page, target)
