/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the running device tree. A node is the path of its directory in sysfs. */

#ifndef TREE_H
#define TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DT_ROOT		"/sys/firmware/devicetree/base"

const char *dt_path(const char *node);
const char *dt_reference(const char *node);
char **dt_properties(const char *ending);
char **dt_compatible_nodes(const char *pattern);
const char *dt_disabled(const char *node);

char **dt_strings(const char *node, const char *property);
bool dt_lists(const char *node, const char *property, const char *wanted);
bool dt_is_compatible(const char *node, const char *pattern);
size_t dt_cell_count(const char *node, const char *property);
uint32_t dt_cell_at(const char *node, const char *property, size_t index);
uint32_t dt_cell(const char *node, const char *property);

char *dt_node_with(uint32_t phandle);
const char *dt_follow(const char *node, const char *property);
char **dt_users(const char *node, const char *ending);

#endif
