/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads what the user has written in a Raspberry Pi's config.txt, in any section
 * or spelling. Only the running device tree says what the firmware made of it.
 */

#ifndef CONFIG_TXT_H
#define CONFIG_TXT_H

#include "util/text.h"

struct config_line {
	const char *quote; /* "/boot/firmware/config.txt:7, under [pi4]: dtparam=spi=on" */
	const char *text; /* in lower case, without blanks, quotes and a comment */
	bool conditional; /* it is under a filter, or in a file that the firmware does not read */
	const char *overlay; /* the one that it loads, or else the last one before it; or "" */
	bool loads;
	char **parameters; /* each "name" or "name=value" */
};

struct config {
	struct config_line *list;
	size_t count;
	const char *folder;
	const char *flaw; /* why not all of it was read */
};

struct config read_config_txt(void);
const char *overlay_file(const struct config *config, const char *overlay);
bool overlay_mentions(const struct config *config, const char *overlay, const char *name);

#endif
