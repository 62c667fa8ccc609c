# SPDX-License-Identifier: GPL-2.0-only
"""Break the project in one place at a time; a test must fail."""
