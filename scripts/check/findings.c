// SPDX-License-Identifier: GPL-2.0-only

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "findings.h"

#define TITLE_WIDTH	12

static int faults;

void fact(const char *title, const char *pattern, ...)
{
	va_list arguments;

	printf("%s:%*s", title, TITLE_WIDTH - (int)strlen(title), "");
	va_start(arguments, pattern);
	vprintf(pattern, arguments);
	va_end(arguments);
	putchar('\n');
}

void finding(bool is_fault, const char *pattern, ...)
{
	va_list arguments;

	faults += is_fault;
	printf("%s: ", is_fault ? "FAULT" : "NOTE");
	va_start(arguments, pattern);
	vprintf(pattern, arguments);
	va_end(arguments);
	putchar('\n');
}

int conclude(void)
{
	if (faults)
		printf("%d fault%s found.\n", faults, faults == 1 ? "" : "s");
	else
		puts("No fault found.");
	return faults != 0;
}
