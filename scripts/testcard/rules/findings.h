/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the check prints. A fault needs proof that the picture is missing or wrong, or that
 * the panel can be harmed. If a working board could look the same, it is a note.
 *
 * In a finding, each newline starts a line to write or to run. Such a line must be safe on
 * a working board, and must work in an overlay too.
 */

#ifndef FINDINGS_H
#define FINDINGS_H

#include <stdbool.h>

#include "rules/topics.h"

__attribute__((__format__(printf, 2, 3))) void fact(const char *title, const char *pattern, ...);
__attribute__((__format__(printf, 2, 3))) void finding(bool is_fault, const char *pattern, ...);
/* Stands under the last finding. */
__attribute__((__format__(printf, 1, 2))) void evidence(const char *pattern, ...);
/* The last few different messages of these log records, as evidence */
void quote_records(char **records);
void quote_log(const char *node, int least_level);

#define fault(...)	finding(true, __VA_ARGS__)
#define note(...)	finding(false, __VA_ARGS__)
/* A note that a fault may have been missed. The last line then says so too. */
#define unchecked(...)	(set_incomplete(), note(__VA_ARGS__))

void set_incomplete(void);
/* For what cannot be read. Returns false if the user is root, so that this is not why. */
bool report_not_root(void);

/*
 * One cause gives one finding, so a rule claims what it explains of a node. Returns false if
 * an earlier rule has claimed that. A fixed topic is a constant from topics.h.
 */
bool claim(const char *node, const char *topic);
bool is_claimed(const char *node, const char *topic);

/* Prints the last line, and returns the exit status. */
int conclude(void);

#endif
