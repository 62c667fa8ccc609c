/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads files. A missing file reads as NULL, and one that is too large ends the program. */

#ifndef FILES_H
#define FILES_H

#include "util/text.h"

#define MAX_FILE_MIB	16

char **list(const char *pattern);
char *read_at_most(const char *path, size_t limit, size_t *size);
char *read_bytes(const char *directory, const char *name, size_t *size);
char *read_text(const char *directory, const char *name);
char **read_lines(const char *directory, const char *name);
bool reads(const char *directory, const char *name, const char *text);
bool exists(const char *directory, const char *name);
char *resolve(const char *directory, const char *name);
char *parent(const char *path);
const char *last_name(const char *path);

#endif
