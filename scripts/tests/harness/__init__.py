# SPDX-License-Identifier: GPL-2.0-only
"""What the tests share. It holds no test, and no test imports another."""
