// SPDX-License-Identifier: GPL-2.0-only

#include <dirent.h>
#include <endian.h>
#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system/tree.h"
#include "util/files.h"

#define MAX_PROPERTIES	100000
#define MAX_CELLS	1024

const char *dt_path(const char *node)
{
	return node + strlen(DT_ROOT);
}

static void add_properties(struct strings *properties, const char *node)
{
	DIR *directory = opendir(node);
	struct dirent *entry;

	while (directory && (entry = readdir(directory))) {
		if (properties->count == MAX_PROPERTIES)
			errx(1, "cannot check: the device tree has more than %d properties",
			     MAX_PROPERTIES);
		if (entry->d_type != DT_DIR)
			append(properties, format("%s/%s", node, entry->d_name));
		else if (entry->d_name[0] != '.')
			add_properties(properties, format("%s/%s", node, entry->d_name));
	}
	if (directory)
		closedir(directory);
}

/* Every property in the tree whose path has this ending */
char **dt_properties(const char *ending)
{
	static struct strings all;
	struct strings found = NO_STRINGS;

	if (!all.count)
		add_properties(&all, DT_ROOT);

	for (size_t i = 0; i < all.count; i++)
		if (ends_with(all.list[i], ending))
			append(&found, all.list[i]);
	return found.list;
}

/* The enabled nodes that have a compatible which matches */
char **dt_compatible_nodes(const char *pattern)
{
	struct strings nodes = NO_STRINGS;

	for_each_string(property, dt_properties("/compatible"))
		if (dt_is_compatible(parent(*property), pattern) && !dt_disabled(parent(*property)))
			append(&nodes, parent(*property));
	return nodes.list;
}

/* The node or ancestor whose status disables this one, if any */
const char *dt_disabled(const char *node)
{
	for (; *dt_path(node); node = parent(node)) {
		const char *status = read_text(node, "status");

		if (status && strcmp(status, "okay") && strcmp(status, "ok"))
			return node;
	}
	return NULL;
}

char **dt_strings(const char *node, const char *property)
{
	struct strings strings = NO_STRINGS;
	size_t size;
	char *data = read_bytes(node, property, &size);

	for (size_t at = 0; at < size; at += strlen(data + at) + 1)
		append(&strings, data + at);
	return strings.list;
}

bool dt_lists(const char *node, const char *property, const char *wanted)
{
	return contains(dt_strings(node, property), wanted);
}

bool dt_is_compatible(const char *node, const char *pattern)
{
	for_each_string(compatible, dt_strings(node, "compatible"))
		if (matches(pattern, *compatible))
			return true;
	return false;
}

size_t dt_cell_count(const char *node, const char *property)
{
	struct stat file;

	if (stat(format("%s/%s", node, property), &file) || !S_ISREG(file.st_mode))
		return 0;
	if (file.st_size > MAX_CELLS * (off_t)sizeof(uint32_t))
		errx(1, "cannot check: %s/%s has more than %d cells", printable(dt_path(node)),
		     printable(property), MAX_CELLS);
	return file.st_size / sizeof(uint32_t);
}

/* Zero if there is no such cell */
uint32_t dt_cell_at(const char *node, const char *property, size_t index)
{
	int fd = open(format("%s/%s", node, property), O_RDONLY | O_CLOEXEC);
	uint32_t cell;
	bool whole = pread(fd, &cell, sizeof(cell), index * sizeof(cell)) == sizeof(cell);

	close(fd);
	return whole ? be32toh(cell) : 0;
}

uint32_t dt_cell(const char *node, const char *property)
{
	return dt_cell_at(node, property, 0);
}

char *dt_node_with(uint32_t phandle)
{
	static uint32_t *values;
	static char **properties;

	/* Read once, since a tree has hundreds and a board may be slow. */
	if (!properties) {
		properties = dt_properties("/phandle");
		for (size_t i = 0; properties[i]; i++) {
			values = grow(values, i + 1, sizeof(*values));
			values[i] = dt_cell(parent(properties[i]), "phandle");
		}
	}

	for (size_t i = 0; properties[i]; i++)
		if (phandle && values[i] == phandle)
			return parent(properties[i]);
	return NULL;
}

const char *dt_follow(const char *node, const char *property)
{
	return dt_node_with(dt_cell(node, property));
}

/* The nodes, disabled ones too, that name this one in a property with that ending */
char **dt_users(const char *node, const char *ending)
{
	uint32_t phandle = node ? dt_cell(node, "phandle") : 0;
	struct strings users = NO_STRINGS;

	for_each_string(property, dt_properties(ending))
		if (phandle && dt_cell(parent(*property), last_name(*property)) == phandle)
			append(&users, parent(*property));
	return users.list;
}

/* An overlay can refer to a node only by label, and only in a tree that has symbols. */
const char *dt_reference(const char *node)
{
	for_each_string(label, list(DT_ROOT "/__symbols__/*"))
		if (reads(parent(*label), last_name(*label), dt_path(node)))
			return format("&%s", last_name(*label));
	return format("&{%s}", dt_path(node));
}
