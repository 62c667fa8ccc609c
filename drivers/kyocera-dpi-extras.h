/* SPDX-License-Identifier: GPL-2.0-only */
/* What the full module adds for a board: other bus formats, timings and safeguards */

#ifndef KYOCERA_DPI_EXTRAS_H
#define KYOCERA_DPI_EXTRAS_H

#include <linux/types.h>

struct device;
struct drm_connector;
struct drm_display_mode;

/* A pointer that is not const holds the core's default, for the extras to change. */
int kyocera_dpi_extras_parse_bus(struct device *dev, u32 *bus_format, unsigned int *bpc);
int kyocera_dpi_extras_probe(struct device *dev, struct drm_display_mode *mode, u32 *bus_flags,
			     int power_off_delay_ms);
void kyocera_dpi_extras_connect(struct device *dev, struct drm_connector *connector,
				const struct drm_display_mode *mode);
int kyocera_dpi_extras_power_off_delay(struct device *dev);

#endif
