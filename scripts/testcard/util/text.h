/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Strings and lists. A list of strings ends with NULL.
 * Nothing is freed, since the program is short-lived and its input is limited.
 */

#ifndef TEXT_H
#define TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))

/* These two take a struct that has a list and a count. */
#define for_each(each, all) \
	for (__typeof__(&*(all).list) each = (all).list; \
	     (each) != (all).list + (all).count; (each)++)
#define push(all, ...) ({ \
	(all).list = grow((all).list, (all).count + 1, sizeof(*(all).list)); \
	(all).list[(all).count++] = (__VA_ARGS__); \
})

#define for_each_string(string, strings) \
	for (char **(string) = (strings); *(string); (string)++)

struct strings {
	char **list;
	size_t count;
};

extern char *no_strings[];
#define NO_STRINGS	{ no_strings, 0 }

void *grow(void *array, size_t count, size_t size);
void append(struct strings *strings, char *string);
/* Appends a copy, unless it is there already. Returns whether it was new. */
bool add_new(struct strings *strings, const char *string);
bool contains(char **strings, const char *wanted);

__attribute__((__format__(printf, 1, 2))) char *format(const char *pattern, ...);
char *vformat(const char *pattern, va_list arguments);
/* With \xNN for each byte that is not printable ASCII */
char *printable(const char *text);
bool starts_with(const char *text, const char *start);
bool ends_with(const char *text, const char *end);
/* In lower case, and with hyphens for underscores */
const char *respell(const char *name);
/* The same, or one letter is wrong, added or dropped, or two have changed places */
bool is_typo(const char *a, const char *b);
/* Whether an extended regular expression matches the whole text */
bool matches(const char *pattern, const char *text);
char **split(const char *text, const char *separators);

#endif
