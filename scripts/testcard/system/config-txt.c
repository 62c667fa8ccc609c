// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "system/config-txt.h"
#include "system/tree.h"
#include "util/files.h"

#define MAX_KIB		64
#define MAX_FILES	32

struct reader {
	struct config config;
	struct strings files, open_files;
	size_t bytes;
	const char *where; /* a remark for each line that may not apply */
	const char *overlay;
};

/* This also drops a byte order mark and no-break spaces. */
static char *normalise(const char *written)
{
	char *text = format("%s", written), *end = text;

	for (const unsigned char *c = (const void *)written; *c && *c != '#'; c++)
		if (isgraph(*c) && !strchr("\"'", *c))
			*end++ = tolower(*c);
	*end = '\0';
	return text;
}

static void add_line(struct reader *reader, const char *quote, const char *text)
{
	struct config_line line = {
		.quote = quote, .text = text, .conditional = *reader->where,
		.loads = matches("(dt|device_tree_)overlay=.*", text), .parameters = no_strings,
	};

	if (line.loads || matches("(dt|device_tree_)params?=.*", text))
		line.parameters = split(strchr(text, '=') + 1, ",:");
	if (line.loads)
		reader->overlay = *split(*line.parameters++, ".");
	line.overlay = reader->overlay;
	push(reader->config, line);
}

static void read_file(struct reader *reader, const char *path);

static void read_line(struct reader *reader, const char *path, int number, const char *written)
{
	const char *text = normalise(written);

	if (*text == '[') {
		if (!starts_with(reader->where, ", but"))
			reader->where = strcmp(text, "[all]") ? format(", under %.40s", text) : "";
	} else if (starts_with(text, "include")) {
		const char *name = (strcasestr(written, "include") ?: "include") + strlen("include");

		name += strspn(name, " \t");
		read_file(reader, format("%s/%.*s", reader->config.folder,
					 (int)strcspn(name, " \t#"), name));
	} else if (*text) {
		add_line(reader, format("%s:%d%s: %s", path, number, reader->where, written), text);
	}
}

/* Each file is read once, however often it is included. */
static void read_file(struct reader *reader, const char *name)
{
	char *path = realpath(name, NULL), *data, *end;
	size_t size, depth = reader->open_files.count;
	int number = 0;

	if (path && contains(reader->open_files.list, path))
		reader->config.flaw = format("%s includes itself", path);
	if (!path || reader->bytes > MAX_KIB << 10 || !add_new(&reader->files, path))
		return;

	data = read_at_most(path, MAX_KIB << 10, &size);
	reader->bytes += reader->files.count > MAX_FILES ? MAX_KIB << 11 : size;
	if (reader->bytes > MAX_KIB << 10)
		reader->config.flaw = format("config.txt and its includes are more than %d KiB or %d files, so reading stopped at %s",
					     MAX_KIB, MAX_FILES, path);
	if (!data || reader->bytes > MAX_KIB << 10)
		return;

	/* An editor may have saved it as UTF-16, or with other line endings. */
	end = data;
	for (size_t at = 0; at < size; at++)
		if (data[at] == '\n' && end != data && end[-1] == '\r')
			end[-1] = '\n';
		else if (data[at])
			*end++ = data[at];
	*end = '\0';

	append(&reader->open_files, path);
	for_each_string(line, split(data, "\r\n"))
		read_line(reader, path, ++number, *line);
	reader->open_files.count = depth;
	reader->open_files.list[depth] = NULL;
}

struct config read_config_txt(void)
{
	struct reader reader = {
		.files = NO_STRINGS, .open_files = NO_STRINGS, .where = "", .overlay = "",
	};
	const char *folder = exists("/boot/firmware", "config.txt") ? "/boot/firmware" : "/boot";
	bool tryboot = dt_cell(DT_ROOT "/chosen/bootloader", "tryboot") &&
		       exists(folder, "tryboot.txt");

	reader.config.folder = folder;
	read_file(&reader, format("%s/%s.txt", folder, tryboot ? "tryboot" : "config"));

	/* Older guides name this one. */
	reader.overlay = "";
	reader.where = format(", but the firmware reads %s/config.txt", folder);
	read_file(&reader, "/boot/config.txt");
	return reader.config;
}

/* In any folder that os_prefix or overlay_prefix may name. NULL if there is none. */
const char *overlay_file(const struct config *config, const char *overlay)
{
	if (!matches("[a-z0-9_+-]+", overlay))
		return NULL;
	return *list(format("%s/*/%s.dtbo", config->folder, overlay)) ?:
	       *list(format("%s/*/*/%s.dtbo", config->folder, overlay));
}

/* As a label, a node or a parameter. The firmware may take a variant for this Pi. */
bool overlay_mentions(const struct config *config, const char *overlay, const char *name)
{
	const char *variant = format("%s-pi%d", overlay,
				     dt_is_compatible(DT_ROOT, "brcm,bcm2712") ? 5 : 4);
	const char *file = overlay_file(config, variant) ?: overlay_file(config, overlay);
	size_t size;
	char *blob = file ? read_bytes("", file, &size) : NULL;
	bool found = blob && memmem(blob, size, name, strlen(name) + 1);

	free(blob);
	return found;
}
