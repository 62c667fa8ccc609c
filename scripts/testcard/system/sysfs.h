/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads what the kernel has made of the tree. A device is the path of its directory. */

#ifndef SYSFS_H
#define SYSFS_H

#include <stdbool.h>

#define DRIVER		"panel-kyocera-dpi"
#define DRIVER_PATH	"/sys/bus/platform/drivers/" DRIVER
#define DEBUGFS		"/sys/kernel/debug"
#define MODULE_PATH	"/sys/module/panel_kyocera_dpi"

const char *device_of(const char *node);
const char *provider_of(const char *node);
const char *driver_of(const char *device);
bool is_bound(const char *node);
const char *deferral(const char *device);
const char *regulator_of(const char *node);
bool supply_is_off(const char *node);
const char *backlight_of(const char *node);
const char *gpio_chip_of(const char *node);
bool holds_regulator(const char *node, const char *regulator);
const char *alias_of(const char *device);
const char *module_for(const char *device);
bool is_loaded(const char *module);
bool driver_is_core_only(void);
const char *cmdline_word(const char *pattern);

/* Each record is "<priority>,...;<text>". NULL if the log cannot be read. */
char **kernel_log(void);
char **log_of(const char *node, int least_level);
const char *text_of(const char *record);

#endif
