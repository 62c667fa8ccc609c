# SPDX-License-Identifier: GPL-2.0-only
"""The emulated machine: what it boots from, and how it is observed."""
