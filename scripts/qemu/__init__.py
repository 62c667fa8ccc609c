# SPDX-License-Identifier: GPL-2.0-only
"""The QEMU test setup, which runs the driver on emulated ARM boards.

kernels/, guest/ and panel_model/ are its parts. The demo, the benchmark,
mutants/ and sweep/ use them, and so do the tests.
"""
