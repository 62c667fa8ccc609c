// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <err.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/text.h"

char *no_strings[] = { NULL };

/* For an array that grows by one at a time. It doubles, so filling it takes linear time. */
void *grow(void *array, size_t count, size_t size)
{
	size_t room = 1;

	while (room < count)
		room *= 2;
	if (array && count != room / 2 + 1)
		return array;

	array = realloc(array, room * size);
	if (!array)
		err(1, "cannot check");
	return array;
}

void append(struct strings *strings, char *string)
{
	strings->list = grow(strings->count ? strings->list : NULL, strings->count + 2,
			     sizeof(*strings->list));
	strings->list[strings->count++] = string;
	strings->list[strings->count] = NULL;
}

bool contains(char **strings, const char *wanted)
{
	for_each_string(string, strings)
		if (!strcmp(*string, wanted))
			return true;
	return false;
}

bool add_new(struct strings *strings, const char *string)
{
	if (contains(strings->list, string))
		return false;
	append(strings, format("%s", string));
	return true;
}

char *vformat(const char *pattern, va_list arguments)
{
	char *text;

	if (vasprintf(&text, pattern, arguments) < 0)
		err(1, "cannot check");
	return text;
}

char *format(const char *pattern, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, pattern);
	text = vformat(pattern, arguments);
	va_end(arguments);
	return text;
}

char *printable(const char *text)
{
	char *shown = grow(NULL, 4 * strlen(text) + 1, 1), *end = shown;

	for (const unsigned char *c = (const void *)text; *c; c++) {
		if (*c == '\t' || (*c >= ' ' && *c <= '~'))
			*end++ = *c == '\t' ? ' ' : *c;
		else
			end += sprintf(end, "\\x%02x", *c);
	}
	*end = '\0';
	return shown;
}

bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

bool ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && !strcmp(text + strlen(text) - strlen(end), end);
}

const char *respell(const char *name)
{
	char *proper = format("%s", name);

	for (char *c = proper; *c; c++)
		*c = *c == '_' ? '-' : tolower((unsigned char)*c);
	return proper;
}

bool is_typo(const char *a, const char *b)
{
	while (*a && *a == *b)
		a++, b++;
	if (!*a || !*b)
		return strlen(a) + strlen(b) <= 1;
	return !strcmp(a + 1, b + 1) || !strcmp(a + 1, b) || !strcmp(a, b + 1) ||
	       (a[0] == b[1] && a[1] == b[0] && !strcmp(a + 2, b + 2));
}

/* Each pattern is compiled once, since a slow board asks thousands of times. */
bool matches(const char *pattern, const char *text)
{
	static struct strings patterns;
	static regex_t **compiled;
	size_t i = 0;

	while (i < patterns.count && strcmp(patterns.list[i], pattern))
		i++;

	if (i == patterns.count) {
		append(&patterns, format("%s", pattern));
		compiled = grow(compiled, patterns.count, sizeof(*compiled));
		compiled[i] = grow(NULL, 1, sizeof(**compiled));
		if (regcomp(compiled[i], format("^(%s)$", pattern), REG_EXTENDED | REG_NOSUB))
			errx(1, "cannot check: bad pattern %s", pattern);
	}
	return !regexec(compiled[i], text, 0, NULL, 0);
}

char **split(const char *text, const char *separators)
{
	char *rest = text ? format("%s", text) : NULL;
	struct strings parts = NO_STRINGS;

	while (rest)
		append(&parts, strsep(&rest, separators));
	return parts.list;
}
