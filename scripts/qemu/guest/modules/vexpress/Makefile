# SPDX-License-Identifier: GPL-2.0-only
obj-m += flaky-supply.o lcd-pinctrl.o
