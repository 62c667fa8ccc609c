/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads what the kernel has made of the tree. A device is the path of its directory. */

#ifndef SYSFS_H
#define SYSFS_H

#include <stdbool.h>

#define DRIVER		"panel-kyocera-dpi"
#define DRIVER_PATH	"/sys/bus/platform/drivers/" DRIVER
#define MODULE_PATH	"/sys/module/panel_kyocera_dpi"

const char *device_of(const char *node);
const char *provider_of(const char *node);
const char *node_of_device_named(const char *name);
const char *driver_of(const char *device);
const char *deferral(const char *device);
const char *regulator_of(const char *node);
const char *backlight_of(const char *node);

/* Each record is "<priority>,...;<text>". NULL if the log cannot be read. */
char **kernel_log(void);

#endif
