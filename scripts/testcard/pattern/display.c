// SPDX-License-Identifier: GPL-2.0-only
/* Finds the panel, puts an image on it, and puts back what was there. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <drm_fourcc.h>
#include <xf86drm.h>

#include "pattern/pattern.h"
#include "system/connector.h"

#define NO_PANEL_ADVICE	"Run 'kyocera-testcard --check' to find out why."

/* Zero for no match */
static int rank(int fd, const drmModeConnector *connector, const struct wanted *wanted)
{
	char name[32], id[12], path[80];
	struct stat node;
	int by_link;

	if (connector->connection == DRM_MODE_DISCONNECTED || fstat(fd, &node))
		return 0;

	connector_name(connector, name, sizeof(name));
	if (wanted->connector) {
		snprintf(id, sizeof(id), "%u", connector->connector_id);
		return !strcasecmp(wanted->connector, name) || !strcmp(wanted->connector, id);
	}

	snprintf(path, sizeof(path), "/sys/class/drm/card%u-%s", minor(node.st_rdev), name);
	by_link = panel_connector_rank(path);
	if (by_link)
		return 2 + by_link;

	/* Another driver's panel. pl111, sun4i and atmel-hlcdc call it "Unknown". */
	if (connector->connector_type == DRM_MODE_CONNECTOR_DPI)
		return 2;
	return connector->connector_type == DRM_MODE_CONNECTOR_Unknown;
}

/* The boot loader's framebuffer has an "Unknown" connector too. */
static bool is_firmware_framebuffer(int fd)
{
	static const char *const names[] = { "simpledrm", "ofdrm", "efidrm", "vesadrm" };
	drmVersion *version = drmGetVersion(fd);
	bool found = false;

	for (size_t i = 0; version && i < ARRAY_SIZE(names); i++)
		found |= !strcmp(version->name, names[i]);
	drmFreeVersion(version);
	return found;
}

/* Returns -errno if the device cannot be opened. */
static int search(struct display *best, const char *device, const struct wanted *wanted)
{
	bool named = wanted->device || wanted->connector;
	int fd = open(device, O_RDWR | O_CLOEXEC);
	drmModeRes *resources;

	if (fd < 0)
		return -errno;

	resources = named || !is_firmware_framebuffer(fd) ? drmModeGetResources(fd) : NULL;
	for (int i = 0; resources && i < resources->count_connectors; i++) {
		drmModeConnector *connector = drmModeGetConnector(fd, resources->connectors[i]);
		int to_beat = best->connector ? rank(best->fd, best->connector, wanted) : 0;

		if (!connector || rank(fd, connector, wanted) <= to_beat) {
			drmModeFreeConnector(connector);
			continue;
		}
		if (best->connector && best->fd != fd)
			close(best->fd);
		drmModeFreeConnector(best->connector);
		best->connector = connector;
		best->fd = fd;
		snprintf(best->device, sizeof(best->device), "%s", device);
	}
	drmModeFreeResources(resources);

	if (!best->connector || best->fd != fd)
		close(fd);
	return 0;
}

void display_find(struct display *display, const struct wanted *wanted)
{
	const char *device = wanted->device, *connector = wanted->connector;
	const drmModeConnector *found;
	glob_t devices;

	if (glob(device ? device : "/dev/dri/card*", device ? GLOB_NOCHECK : 0, NULL, &devices))
		errx(1, "no panel: there is no display device in /dev/dri.\n" NO_PANEL_ADVICE);

	for (size_t i = 0; i < devices.gl_pathc; i++) {
		int ret = search(display, devices.gl_pathv[i], wanted);

		if (ret)
			warnx("cannot open %s: %s%s", devices.gl_pathv[i], strerror(-ret),
			      ret == -EACCES ? ". Run as root, or join the video group." : "");
	}
	globfree(&devices);

	found = display->connector;
	if (!found && connector)
		errx(1, "no connected connector '%s'. 'ls /sys/class/drm' lists them.", connector);
	if (!found)
		errx(1, "no panel: no DPI connector found. Name another with --connector.\n"
		     NO_PANEL_ADVICE);

	connector_name(found, display->name, sizeof(display->name));
	if (!found->count_modes)
		errx(1, "%s has no mode: the controller rejected the panel's.\n"
		     "Boot with drm.debug=4 and look for the reason in dmesg.", display->name);

	/* The kernel sorts the preferred mode first. */
	display->mode = found->modes[0];
}

/* libdrm has this only from 2.4.113. */
static uint32_t possible_crtcs(int fd, const drmModeConnector *connector)
{
	uint32_t possible = 0;

	for (int i = 0; i < connector->count_encoders; i++) {
		drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoders[i]);

		if (encoder)
			possible |= encoder->possible_crtcs;
		drmModeFreeEncoder(encoder);
	}
	return possible;
}

/* The current CRTC, or else an idle one that can drive the connector. */
static drmModeCrtc *choose_crtc(const struct display *display)
{
	const drmModeConnector *connector = display->connector;
	drmModeCrtc *crtc = current_crtc(display);
	uint32_t possible = possible_crtcs(display->fd, connector);
	drmModeRes *resources = drmModeGetResources(display->fd);

	for (int i = 0; !crtc && resources && i < resources->count_crtcs; i++) {
		if (!(possible & 1U << i))
			continue;
		crtc = drmModeGetCrtc(display->fd, resources->crtcs[i]);
		if (crtc && crtc->mode_valid) {
			drmModeFreeCrtc(crtc);
			crtc = NULL;
		}
	}
	drmModeFreeResources(resources);

	if (!crtc)
		errx(1, "every CRTC that can drive %s is in use. Turn another display off.",
		     display->name);
	return crtc;
}

/* AddFB2 cannot tell: on Linux 6.1 it takes a format that no plane has. */
static bool primary_plane_has(int fd, uint32_t crtc_id, uint32_t format)
{
	uint32_t crtc_bit = 1U << crtc_index(fd, crtc_id);
	drmModePlaneRes *planes;
	bool found = false;

	drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	planes = drmModeGetPlaneResources(fd);
	for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);
		const char *type = enum_value(fd, planes->planes[i], "type");

		if (plane && plane->possible_crtcs & crtc_bit && type && !strcmp(type, "Primary"))
			for (uint32_t f = 0; f < plane->count_formats; f++)
				found |= plane->formats[f] == format;
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);
	return found;
}

static uint16_t to_rgb565(uint32_t rgb)
{
	return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
}

/* Returns 0 on failure. The kernel frees the buffer when the program exits. */
static uint32_t make_framebuffer(int fd, const struct image *image, bool rgb565)
{
	struct drm_mode_create_dumb dumb = {
		.width = image->width, .height = image->height, .bpp = rgb565 ? 16 : 32,
	};
	uint32_t handles[4] = { 0 }, pitches[4] = { 0 }, offsets[4] = { 0 };
	struct drm_mode_map_dumb map = { 0 };
	const uint32_t *pixel = image->pixels;
	uint32_t id;
	char *base;

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return 0;

	map.handle = dumb.handle;
	handles[0] = dumb.handle;
	pitches[0] = dumb.pitch;
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map) ||
	    drmModeAddFB2(fd, dumb.width, dumb.height,
			  rgb565 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888,
			  handles, pitches, offsets, &id, 0))
		return 0;

	base = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, map.offset);
	if (base == MAP_FAILED)
		return 0;

	for (int y = 0; y < image->height; y++) {
		void *line = base + y * dumb.pitch;

		for (int x = 0; x < image->width; x++, pixel++) {
			if (rgb565)
				((uint16_t *)line)[x] = to_rgb565(*pixel);
			else
				((uint32_t *)line)[x] = *pixel;
		}
	}
	munmap(base, dumb.size);

	return id;
}

void display_show(struct display *display, const struct image *image, bool rgb565)
{
	uint32_t framebuffer;

	if (!drmIsMaster(display->fd))
		errx(1, "a compositor or another program controls %s.\n"
		     "Stop it ('systemctl stop display-manager') or switch to a text console.",
		     display->device);

	display->previous = choose_crtc(display);

	/* tilcdc with straight wiring has no XRGB8888. */
	if (!primary_plane_has(display->fd, display->previous->crtc_id, DRM_FORMAT_XRGB8888))
		rgb565 = true;
	printf("format:      %s\n", rgb565 ? "RGB565" : "XRGB8888");
	framebuffer = make_framebuffer(display->fd, image, rgb565);
	if (!framebuffer)
		err(1, "cannot make a framebuffer");

	if (drmModeSetCrtc(display->fd, display->previous->crtc_id, framebuffer, 0, 0,
			   &display->connector->connector_id, 1, &display->mode))
		err(1, "the controller refused the mode (boot with drm.debug=4 to see why)");
}

void display_restore(const struct display *display)
{
	drmModeCrtc *crtc = display->previous;
	bool was_on = crtc->mode_valid && crtc->buffer_id;

	if (drmModeSetCrtc(display->fd, crtc->crtc_id, crtc->buffer_id, crtc->x, crtc->y,
			   was_on ? &display->connector->connector_id : NULL, was_on,
			   was_on ? &crtc->mode : NULL))
		err(1, "cannot restore the screen");
}
