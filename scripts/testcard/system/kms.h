/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads an open display device. The test pattern uses these too. */

#ifndef KMS_H
#define KMS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <xf86drmMode.h>

struct display {
	char device[64];
	char name[32];
	int fd;
	drmModeConnector *connector;
	drmModeModeInfo mode;
	drmModeCrtc *previous;
};

void connector_name(const drmModeConnector *connector, char *name, size_t size);
drmModeCrtc *current_crtc(const struct display *display);
int crtc_index(int fd, uint32_t crtc_id);
const char *enum_value(int fd, uint32_t object, const char *property);
void display_describe(const struct display *display, bool hsync_low);

#endif
