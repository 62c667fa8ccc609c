# SPDX-License-Identifier: GPL-2.0-only
"""Break good boards in one place at a time; the panel model judges --check."""
