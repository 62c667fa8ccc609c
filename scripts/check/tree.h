/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the running device tree. A node is the path of its directory in sysfs. */

#ifndef TREE_H
#define TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DT_ROOT		"/sys/firmware/devicetree/base"

/* A property that names a GPIO, such as <&gpio1 3 GPIO_ACTIVE_LOW> */
struct dt_gpio {
	const char *chip; /* NULL if there is no such property */
	const char *cells; /* "3 1" */
	uint32_t line;
	bool active_low;
};

const char *dt_path(const char *node);
char **dt_properties(const char *ending);
char **dt_children(const char *node);
char **dt_compatible_nodes(const char *pattern);
const char *dt_disabled(const char *node);

char **dt_strings(const char *node, const char *property);
bool dt_lists(const char *node, const char *property, const char *wanted);
bool dt_is_compatible(const char *node, const char *pattern);
size_t dt_cell_count(const char *node, const char *property);
uint32_t dt_cell_at(const char *node, const char *property, size_t index);
uint32_t dt_cell(const char *node, const char *property);

const char *dt_follow(const char *node, const char *property);
char **dt_follow_all(const char *node, const char *property);
struct dt_gpio dt_gpio(const char *node, const char *function);

#endif
