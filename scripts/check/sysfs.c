// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "files.h"
#include "sysfs.h"
#include "tree.h"

static bool has_node(const char *device, const char *node)
{
	const char *its_node = resolve(device, "of_node");

	return its_node && !strcmp(its_node, node);
}

/* Not a child, such as a GPIO chip, that shares the node of the device that made it */
const char *device_of(const char *node)
{
	const char *name = format("/%s", last_name(node));
	static char **devices;

	if (!devices)
		devices = list("/sys/bus/*/devices/*");

	for_each_path(device, devices) {
		char link[PATH_MAX] = "";

		/* One call rules most out, which matters on a slow board. */
		if (readlink(format("%s/of_node", *device), link, sizeof(link) - 1) < 0 ||
		    !ends_with(link, name))
			continue;
		if (has_node(*device, node) && !has_node(format("%s/..", *device), node))
			return *device;
	}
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

const char *node_of_device_named(const char *name)
{
	const char *device = *list(format("/sys/bus/*/devices/%s", name));

	return device ? resolve(device, "of_node") : NULL;
}

const char *driver_of(const char *device)
{
	const char *driver = resolve(device, "driver");

	return driver ? last_name(driver) : NULL;
}

/* The kernel's reason, which may be empty; NULL if not deferred, or without debugfs. */
const char *deferral(const char *device)
{
	const char *start = format("%s\t", last_name(device));

	for_each_path(line, read_lines("/sys/kernel/debug", "devices_deferred"))
		if (starts_with(*line, start))
			return *line + strlen(start);
	return NULL;
}

const char *regulator_of(const char *node)
{
	for_each_path(regulator, list("/sys/class/regulator/*"))
		if (node && has_node(*regulator, node))
			return *regulator;
	return NULL;
}

const char *backlight_of(const char *node)
{
	for_each_path(light, list("/sys/class/backlight/*"))
		if (node && has_node(format("%s/device", *light), node))
			return *light;
	return NULL;
}

char **kernel_log(void)
{
	static struct paths records;
	char record[8192];
	ssize_t length;
	int fd;

	if (records.list)
		return records.list;

	fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return NULL;

	records.list = no_paths;
	/* EPIPE says that the log has wrapped under the reader. */
	while ((length = read(fd, record, sizeof(record) - 1)) > 0 ||
	       (length < 0 && errno == EPIPE)) {
		record[length > 0 ? length : 0] = '\0';
		append(&records, format("%.*s", (int)strcspn(record, "\n"), record));
	}
	close(fd);
	return records.list;
}
