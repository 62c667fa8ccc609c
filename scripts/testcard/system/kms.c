// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <string.h>

#include <xf86drm.h>

#include "system/kms.h"
#include "util/files.h"

/* As in sysfs. libdrm has these names only from 2.4.112. */
void connector_name(const drmModeConnector *connector, char *name, size_t size)
{
	static const char *const types[] = {
		"Unknown", "VGA", "DVI-I", "DVI-D", "DVI-A", "Composite", "SVIDEO", "LVDS",
		"Component", "DIN", "DP", "HDMI-A", "HDMI-B", "TV", "eDP", "Virtual", "DSI", "DPI",
		"Writeback", "SPI", "USB",
	};
	uint32_t type = connector->connector_type;

	snprintf(name, size, "%s-%u", types[type < ARRAY_SIZE(types) ? type : 0],
		 connector->connector_type_id);
}

/* The name of an enum property's value, until the next call. NULL without the property. */
const char *enum_value(int fd, uint32_t object, const char *property)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	static char name[DRM_PROP_NAME_LEN];
	const char *found = NULL;

	for (uint32_t i = 0; all && i < all->count_props; i++) {
		drmModePropertyRes *prop = drmModeGetProperty(fd, all->props[i]);

		if (prop && !strcmp(prop->name, property))
			for (int e = 0; e < prop->count_enums; e++)
				if (prop->enums[e].value == all->prop_values[i])
					found = memcpy(name, prop->enums[e].name, sizeof(name));
		drmModeFreeProperty(prop);
	}
	drmModeFreeObjectProperties(all);
	return found;
}

static void print_axis(const char *title, int active, int start, int end, int total, bool low)
{
	printf("%-12s active %d, front %d, sync %d (%s), back %d, total %d\n", title, active,
	       start - active, end - start, low ? "low" : "high", total - end, total);
}

void display_describe(const struct display *display, bool hsync_low)
{
	const drmModeModeInfo *m = &display->mode;
	drmVersion *version = drmGetVersion(display->fd);

	printf("device:      %s (%s), connector %s\n", display->device,
	       version ? version->name : "unknown", display->name);
	drmFreeVersion(version);

	printf("mode:        %dx%d, %u kHz, %.2f Hz\n", m->hdisplay, m->vdisplay, m->clock,
	       m->clock * 1000.0 / m->htotal / m->vtotal);
	print_axis("horizontal:", m->hdisplay, m->hsync_start, m->hsync_end, m->htotal, hsync_low);
	print_axis("vertical:", m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal,
		   m->flags & DRM_MODE_FLAG_NVSYNC);
	printf("size:        %ux%u mm\n", display->connector->mmWidth,
	       display->connector->mmHeight);
	printf("orientation: %s\n", enum_value(display->fd, display->connector->connector_id,
					       "panel orientation") ?: "not reported");
}

/* The CRTC that drives the connector now, if any */
drmModeCrtc *current_crtc(const struct display *display)
{
	drmModeEncoder *encoder = drmModeGetEncoder(display->fd, display->connector->encoder_id);
	drmModeCrtc *crtc = encoder ? drmModeGetCrtc(display->fd, encoder->crtc_id) : NULL;

	drmModeFreeEncoder(encoder);
	return crtc;
}

int crtc_index(int fd, uint32_t crtc_id)
{
	drmModeRes *resources = drmModeGetResources(fd);
	int index = 0;

	for (int i = 0; resources && i < resources->count_crtcs; i++)
		if (resources->crtcs[i] == crtc_id)
			index = i;
	drmModeFreeResources(resources);
	return index;
}
