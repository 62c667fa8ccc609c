# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that the guest boots: Debian's, built ones, and the user's."""
