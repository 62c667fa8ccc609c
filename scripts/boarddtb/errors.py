# SPDX-License-Identifier: GPL-2.0-only
"""The one kind of failure that board-dtb reports."""


class BoardError(Exception):
    """A failure whose message is all that the user needs."""
