# SPDX-License-Identifier: GPL-2.0-only
"""The panels: their datasheets' figures, and what their screens show."""
