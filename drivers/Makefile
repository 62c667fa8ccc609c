# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_PANEL_KYOCERA_DPI) += panel-kyocera-dpi.o
# The sequencer includes kyocera-dpi-core.c.
panel-kyocera-dpi-y := kyocera-dpi-sequencer.o kyocera-dpi-vdd.o kyocera-dpi-bus.o \
		       kyocera-dpi-limits.o kyocera-dpi-mode.o kyocera-dpi-timing.o
