/* SPDX-License-Identifier: GPL-2.0-only */
/* How the board wires the panel's bus */

#ifndef KYOCERA_DPI_BUS_H
#define KYOCERA_DPI_BUS_H

#include <linux/types.h>

struct device;

int kyocera_dpi_parse_data_mapping(struct device *dev, u32 *bus_format, unsigned int *bpc);
int kyocera_dpi_parse_sampling(struct device *dev, u32 *sampling);
void kyocera_dpi_apply_sampling(u32 sampling, u32 *bus_flags);
void kyocera_dpi_warn_of_bus_format(struct device *dev);

#endif
