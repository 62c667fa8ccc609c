/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PATTERN_H
#define PATTERN_H

#include <stdbool.h>
#include <stdint.h>

#include "system/kms.h"
#include "util/text.h"

#define MIN_WIDTH	320
#define MIN_HEIGHT	240
#define MAX_SIZE	4096

#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7

struct image {
	int width;
	int height;
	uint32_t *pixels; /* 0xRRGGBB, row by row */
};

struct wanted {
	const char *device;
	const char *connector;
};

bool glyph_dot(char c, int x, int y);
/* NULL for an unknown name */
const uint32_t *colour_named(const char *name);
void draw_pattern(struct image *image);

/* These exit with a message if they cannot do their job. */
void display_find(struct display *display, const struct wanted *wanted);
void display_show(struct display *display, const struct image *image, bool rgb565);
void display_restore(const struct display *display);

#endif
