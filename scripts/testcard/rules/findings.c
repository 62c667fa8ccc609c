// SPDX-License-Identifier: GPL-2.0-only

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "rules/findings.h"
#include "system/sysfs.h"
#include "util/files.h"

#define TITLE_WIDTH	12
#define RECORDS_QUOTED	5
/* A serial console does not know its width. */
#define DEFAULT_COLUMNS	80

static int faults;
static bool is_incomplete;
static struct strings claims = NO_STRINGS;

/* At a terminal, breaks the text between words. */
static void print_wrapped(const char *start, const char *indent, const char *text)
{
	struct winsize window = { 0 };
	size_t column = strlen(start);
	bool terminal = isatty(STDOUT_FILENO);

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
	fputs(start, stdout);
	for_each_string(word, split(printable(text), " ")) {
		if (terminal && column > strlen(start) &&
		    column + 1 + strlen(*word) >= (size_t)(window.ws_col ?: DEFAULT_COLUMNS)) {
			printf("\n%s", indent);
			column = strlen(indent);
		}
		column += printf(" %s", *word);
	}
	putchar('\n');
}

void fact(const char *title, const char *pattern, ...)
{
	va_list arguments;

	printf("%s:%*s", title, TITLE_WIDTH - (int)strlen(title), "");
	va_start(arguments, pattern);
	puts(printable(vformat(pattern, arguments)));
	va_end(arguments);
}

void finding(bool is_fault, const char *pattern, ...)
{
	va_list arguments;
	char **lines;

	va_start(arguments, pattern);
	lines = split(vformat(pattern, arguments), "\n");
	va_end(arguments);
	faults += is_fault;

	/* A script gets a finding and its one line together. */
	if (!isatty(STDOUT_FILENO) && lines[1] && !lines[2]) {
		lines[0] = format("%s %s", lines[0], lines[1]);
		lines[1] = NULL;
	}

	print_wrapped(is_fault ? "FAULT:" : "NOTE:", " ", *lines);
	for_each_string(line, lines + 1)
		printf("    %s\n", printable(*line));
}

void evidence(const char *pattern, ...)
{
	va_list arguments;

	va_start(arguments, pattern);
	print_wrapped("  |", "  |  ", vformat(pattern, arguments));
	va_end(arguments);
}

void quote_records(char **records)
{
	struct strings texts = NO_STRINGS;
	size_t count = 0;

	while (records[count])
		count++;
	while (count && texts.count < RECORDS_QUOTED)
		add_new(&texts, text_of(records[--count]));
	while (texts.count)
		evidence("%s", texts.list[--texts.count]);
}

void quote_log(const char *node, int least_level)
{
	quote_records(log_of(node, least_level));
}

bool claim(const char *node, const char *topic)
{
	return add_new(&claims, format("%s %s", node, topic));
}

bool is_claimed(const char *node, const char *topic)
{
	return contains(claims.list, format("%s %s", node, topic));
}

void set_incomplete(void)
{
	is_incomplete = true;
}

bool report_not_root(void)
{
	if (geteuid() && claim("", TOPIC_ROOT))
		unchecked("cannot read the kernel log, debugfs or the display device, so some faults may be missed. Run this as root.");
	return geteuid();
}

int conclude(void)
{
	if (faults)
		printf("%d fault%s found.\n", faults, faults == 1 ? "" : "s");
	else if (is_incomplete)
		puts("The check was incomplete, and found no fault.");
	else
		puts("No fault found.");
	return faults != 0;
}
