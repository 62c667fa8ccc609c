/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TESTCARD_H
#define TESTCARD_H

#include <stdbool.h>
#include <stdint.h>

#include <xf86drmMode.h>

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))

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

struct display {
	char device[64];
	char name[32];
	int fd;
	drmModeConnector *connector;
	drmModeModeInfo mode;
	drmModeCrtc *previous;
};

struct wanted {
	const char *device;
	const char *connector;
	/* Given a connector's directory in sysfs. Zero if it has no link to a panel. */
	int (*rank_by_link)(const char *connector);
};

bool glyph_dot(char c, int x, int y);
void draw_card(struct image *image);

void connector_name(const drmModeConnector *connector, char *name, size_t size);
drmModeCrtc *current_crtc(const struct display *display);
int crtc_index(int fd, uint32_t crtc_id);

/* These exit with a message if they cannot do their job. */
void display_find(struct display *display, const struct wanted *wanted);
void display_describe(const struct display *display);
void display_show(struct display *display, const struct image *image, bool rgb565);
void display_restore(const struct display *display);

#endif
