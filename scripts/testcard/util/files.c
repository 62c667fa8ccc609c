// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/files.h"

char **list(const char *pattern)
{
	glob_t found;

	return glob(pattern, 0, NULL, &found) ? no_strings : found.gl_pathv;
}

/* A NUL follows the data. A @size above @limit says that there was more. Never blocks. */
char *read_at_most(const char *path, size_t limit, size_t *size)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char *data, chunk[8192];
	ssize_t got = 0;
	FILE *copy;

	*size = 0;
	if (fd < 0)
		return NULL;

	copy = open_memstream(&data, size);
	/* From /dev/kmsg, EPIPE says that the log has wrapped under the reader. */
	for (size_t total = 0; copy && total <= limit; total += got > 0 ? got : 0) {
		got = read(fd, chunk, sizeof(chunk));
		if (got > 0)
			fwrite(chunk, 1, got, copy);
		else if (!got || errno != EPIPE)
			break;
	}
	if (!copy || ferror(copy) || fclose(copy))
		err(1, "cannot read %s", printable(path));
	close(fd);
	return data;
}

char *read_bytes(const char *directory, const char *name, size_t *size)
{
	const char *path = format("%s/%s", directory, name);
	char *data = read_at_most(path, MAX_FILE_MIB << 20, size);

	if (*size > MAX_FILE_MIB << 20)
		errx(1, "cannot check: %s is larger than %d MiB", printable(path), MAX_FILE_MIB);
	return data;
}

char *read_text(const char *directory, const char *name)
{
	size_t size;
	char *text = read_bytes(directory, name, &size);

	if (size && text[size - 1] == '\n')
		text[size - 1] = '\0';
	return text;
}

char **read_lines(const char *directory, const char *name)
{
	return split(read_text(directory, name), "\n");
}

bool reads(const char *directory, const char *name, const char *text)
{
	return !strcmp(read_text(directory, name) ?: "", text);
}

bool exists(const char *directory, const char *name)
{
	return !access(format("%s/%s", directory, name), F_OK);
}

char *resolve(const char *directory, const char *name)
{
	return realpath(format("%s/%s", directory, name), NULL);
}

const char *last_name(const char *path)
{
	return strrchr(path, '/') + 1;
}

char *parent(const char *path)
{
	return format("%.*s", (int)(last_name(path) - path - 1), path);
}
