// SPDX-License-Identifier: GPL-2.0-only

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <syslog.h>
#include <unistd.h>

#include "system/sysfs.h"
#include "system/tree.h"
#include "util/files.h"

static bool has_node(const char *device, const char *node)
{
	const char *its_node = resolve(device, "of_node");

	return its_node && !strcmp(its_node, node);
}

/* Not a child such as a GPIO chip, nor a power domain, which share the node of their maker */
const char *device_of(const char *node)
{
	const char *name = format("/%s", last_name(node));
	static struct strings targets;
	static char **devices;

	/* One call a device, once, which matters on a slow board. */
	if (!devices) {
		devices = list("/sys/bus/*/devices/*");
		for_each_string(device, devices) {
			char link[PATH_MAX];
			int length = readlink(format("%s/of_node", *device), link, sizeof(link));

			append(&targets, format("%.*s", length > 0 ? length : 0, link));
		}
	}

	for (size_t i = 0; devices[i]; i++)
		if (ends_with(targets.list[i], name) && has_node(devices[i], node) &&
		    !starts_with(devices[i], "/sys/bus/genpd") &&
		    !has_node(format("%s/..", devices[i]), node))
			return devices[i];
	return NULL;
}

/* A node such as a PMIC's regulator has no device of its own; an ancestor's serves. */
const char *provider_of(const char *node)
{
	for (; *dt_path(node); node = parent(node)) {
		const char *device = exists(node, "compatible") ? device_of(node) : NULL;

		if (device)
			return device;
	}
	return NULL;
}

const char *driver_of(const char *device)
{
	const char *driver = resolve(device, "driver");

	return driver ? last_name(driver) : NULL;
}

bool is_bound(const char *node)
{
	const char *device = provider_of(node);

	return device && driver_of(device) && !dt_disabled(node);
}

/* The kernel's reason, which may be empty; NULL if not deferred, or without debugfs. */
const char *deferral(const char *device)
{
	const char *start = format("%s\t", last_name(device));

	for_each_string(line, read_lines(DEBUGFS, "devices_deferred"))
		if (starts_with(*line, start))
			return *line + strlen(start);
	return NULL;
}

static const char *find_with_node(const char *pattern, const char *within, const char *node)
{
	for_each_string(entry, node ? list(pattern) : no_strings)
		if (has_node(format("%s/%s", *entry, within), node))
			return *entry;
	return NULL;
}

const char *regulator_of(const char *node)
{
	return find_with_node("/sys/class/regulator/*", ".", node);
}

bool supply_is_off(const char *node)
{
	return regulator_of(node) && reads(regulator_of(node), "state", "disabled");
}

const char *backlight_of(const char *node)
{
	return find_with_node("/sys/class/backlight/*", "device", node);
}

const char *gpio_chip_of(const char *node)
{
	return find_with_node("/sys/bus/gpio/devices/*", ".", node) ?:
	       find_with_node("/sys/bus/gpio/devices/*", "..", node);
}

/* The regulator has a link, "<device>-<supply>", for each driver that has asked for it. */
bool holds_regulator(const char *node, const char *regulator)
{
	const char *device = regulator_of(node) ?: provider_of(node);

	return device && *list(format("%s/%s-*", regulator, last_name(device)));
}

/* Not every bus has a modalias file. */
const char *alias_of(const char *device)
{
	for_each_string(line, read_lines(device, "uevent"))
		if (starts_with(*line, "MODALIAS="))
			return strchr(*line, '=') + 1;
	return NULL;
}

/* The installed module that takes this device, if any; one that is loaded, for choice */
const char *module_for(const char *device)
{
	const char *alias = alias_of(device), *found = NULL;
	static char **aliases;
	struct utsname system;

	uname(&system);
	if (!aliases)
		aliases = read_lines(format("/lib/modules/%s", system.release), "modules.alias");
	for_each_string(line, alias ? aliases : no_strings) {
		char pattern[512], module[64];

		if (sscanf(*line, "alias %511s %63s", pattern, module) == 2 &&
		    !fnmatch(pattern, alias, 0) && (!found || is_loaded(module)))
			found = format("%s", module);
	}
	return found;
}

bool is_loaded(const char *module)
{
	return exists("/sys/module", module);
}

/* As mainline has it: only the extras take the bind file away. */
bool driver_is_core_only(void)
{
	return exists(DRIVER_PATH, "bind");
}

const char *cmdline_word(const char *pattern)
{
	for_each_string(word, split(read_text("/proc", "cmdline"), " "))
		if (matches(pattern, *word))
			return *word;
	return NULL;
}

char **kernel_log(void)
{
	static char **records;
	size_t size;

	if (!records) {
		const char *text = read_bytes("/dev", "kmsg", &size);

		records = text ? split(text, "\n") : NULL;
	}
	return records;
}

const char *text_of(const char *record)
{
	return strchrnul(record, ';') + !!strchr(record, ';');
}

/* The records, at least this severe, that come from the node's device or name its path */
char **log_of(const char *node, int least_level)
{
	const char *device = device_of(node), *name = device ? last_name(device) : dt_path(node);
	const char *prefix = format(" %s: ", name), *failure = format("probe of %s ", name);
	const char *path = format(" %s: ", dt_path(node));
	struct strings found = NO_STRINGS;

	for_each_string(record, kernel_log() ?: no_strings) {
		bool its = strstr(*record, prefix) || strstr(*record, failure) ||
			   strstr(*record, path);

		/* A line that starts with a space only continues a record. */
		if (its && **record != ' ' && LOG_PRI(strtol(*record, NULL, 10)) <= least_level)
			append(&found, *record);
	}
	return found.list;
}
