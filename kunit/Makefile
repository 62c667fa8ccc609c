# SPDX-License-Identifier: GPL-2.0-only

ccflags-y += -I$(src)/..

obj-$(CONFIG_DRM_PANEL_KYOCERA_DPI_KUNIT_TEST) += panel-kyocera-dpi-test.o
panel-kyocera-dpi-test-y := fake_pinctrl.o fake_supplies.o fixture.o timing_test.o \
			    mode_test.o kyocera_dpi_mode.dtbo.o \
			    power_test.o kyocera_dpi_power.dtbo.o \
			    probe_test.o kyocera_dpi_probe.dtbo.o
