// SPDX-License-Identifier: GPL-2.0-only
/* What does the controller really send? None of this needs to be DRM master. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <xf86drm.h>

#include "../testcard/testcard.h"
#include "checks.h"
#include "connector.h"
#include "files.h"
#include "findings.h"
#include "sysfs.h"
#include "tree.h"

#define FRAMES_TIMED	31
#define CLOCK_TOLERANCE	0.01

static const char *find_connector(const struct panel *panel)
{
	const char *device = device_of(panel->node), *controller = device_of(panel->controller);
	const char *best = NULL;
	int best_rank = 0;

	for_each_path(connector, list("/sys/class/drm/card*-*")) {
		int rank = connector_rank(*connector, device, controller);

		if (rank > best_rank) {
			best = *connector;
			best_rank = rank;
		}
	}
	return best;
}

/* Such a one may be the panel's: the link comes with the first probe of the connector. */
static bool a_connector_is_unprobed(void)
{
	for_each_path(connector, list("/sys/class/drm/card*-*"))
		if (matches(".*-(DPI|Unknown|LVDS)-[0-9]+", *connector) &&
		    reads(*connector, "status", "unknown"))
			return true;
	return false;
}

/* Without a new probe of the connector. Sets errno on failure. */
static bool open_display(struct display *display, const char *connector)
{
	drmModeRes *resources;

	snprintf(display->device, sizeof(display->device), "/dev/dri/%s", card_of(connector));
	display->fd = open(display->device, O_RDWR | O_CLOEXEC);
	if (display->fd < 0)
		return false;

	/* The first to open it becomes master, which would keep a compositor out. */
	drmDropMaster(display->fd);

	resources = drmModeGetResources(display->fd);
	for (int i = 0; resources && i < resources->count_connectors; i++) {
		display->connector = drmModeGetConnectorCurrent(display->fd,
								resources->connectors[i]);
		if (!display->connector)
			continue;
		connector_name(display->connector, display->name, sizeof(display->name));
		if (ends_with(connector, format("-%s", display->name)))
			return true;
	}
	errno = ENODEV;
	return false;
}

static const char *summary(const drmModeModeInfo *m)
{
	return format("%dx%d, %u kHz, H %d/%d/%d, V %d/%d/%d, syncs %c%c", m->hdisplay, m->vdisplay,
		      m->clock, m->hsync_start - m->hdisplay, m->hsync_end - m->hsync_start,
		      m->htotal - m->hsync_end, m->vsync_start - m->vdisplay,
		      m->vsync_end - m->vsync_start, m->vtotal - m->vsync_end,
		      m->flags & DRM_MODE_FLAG_NHSYNC ? '-' : '+',
		      m->flags & DRM_MODE_FLAG_NVSYNC ? '-' : '+');
}

/* A video= entry is for the connector that it names, or without a name, for all. */
static const char *mode_remedy(const struct display *display)
{
	const char *entry = format("video=(%s:)?[^:]*[0-9]x[0-9][^:]*", display->name);
	char *words = read_text("/proc", "cmdline");

	for (char *word; (word = strsep(&words, " "));)
		if (matches(entry, word))
			return format("Remove from the kernel command line: %s", word);
	return "Remove the mode from the compositor's or the program's settings.";
}

static const drmModeModeInfo *panels_mode(const drmModeConnector *connector)
{
	for (int i = 0; i < connector->count_modes; i++)
		if (connector->modes[i].type & DRM_MODE_TYPE_PREFERRED)
			return &connector->modes[i];
	return NULL;
}

static bool check_mode(const struct display *display, const drmModeModeInfo *own)
{
	if (own && !strcmp(summary(own), summary(&display->mode)))
		return true;

	fault("the mode in use (%s) is not the panel's (%s). %s", summary(&display->mode),
	      own ? summary(own) : "which the controller has rejected", mode_remedy(display));
	return false;
}

static int compare(const void *a, const void *b)
{
	const double *first = a, *second = b;

	return (*first > *second) - (*first < *second);
}

/* The median, which a missed or late interrupt does not move. Zero, with errno, on failure. */
static double frame_seconds(int fd, int crtc)
{
	double frames[FRAMES_TIMED], before = 0;

	for (int i = -1; i < FRAMES_TIMED; i++) {
		drmVBlank vblank = { .request = {
			.type = DRM_VBLANK_RELATIVE | crtc << DRM_VBLANK_HIGH_CRTC_SHIFT,
			.sequence = 1,
		} };
		double now;

		if (drmWaitVBlank(fd, &vblank))
			return 0;
		now = vblank.reply.tval_sec + vblank.reply.tval_usec / 1e6;
		if (i >= 0)
			frames[i] = now - before;
		before = now;
	}

	qsort(frames, FRAMES_TIMED, sizeof(*frames), compare);
	return frames[FRAMES_TIMED / 2];
}

static void check_clock(const struct display *display, uint32_t crtc_id)
{
	double seconds = frame_seconds(display->fd, crtc_index(display->fd, crtc_id));
	const drmModeModeInfo *mode = &display->mode;
	double error;
	long hz;

	if (seconds <= 0) {
		if (errno == EBUSY)
			fault("no vblank came, so the controller is not scanning. Look for its pixel clock in /sys/kernel/debug/clk/clk_summary");
		else
			note("cannot time the controller's vblanks, so the clock was not measured.");
		return;
	}

	/* To 10 kHz, which is about what the timestamps are good for */
	hz = (long)(mode->htotal * mode->vtotal / seconds / 1e4 + 0.5) * 10000;
	error = hz / (mode->clock * 1e3) - 1;
	fact("real clock", "%ld kHz, %.2f Hz", hz / 1000, 1 / seconds);

	if (error * error > CLOCK_TOLERANCE * CLOCK_TOLERANCE)
		fault("the real pixel clock is %+.1f %% off the mode's. So that the driver can refit or refuse it, write: %s",
		      100 * error,
		      on_raspberry_pi() ? format("dtparam=clock-frequency=%ld", hz) :
					  format("panel-timing { clock-frequency = <%ld>; };", hz));
}

static void report_off(void)
{
	fault("the panel is off, so its light, mode and clock were not checked. Turn it on and check again: kyocera-testcard -t 10 & sleep 2; kyocera-testcard --check");
}

/* Returns whether the controller is sending the panel a picture. */
bool check_video(const struct panel *panel)
{
	const char *connector = find_connector(panel);
	struct display display = { 0 };
	const drmModeModeInfo *own;
	drmModeCrtc *crtc;

	if (!connector && !a_connector_is_unprobed()) {
		fault("%s has a driver, but the display device never bound: it waits for all its parts and outputs. Load their modules, or in each unused output write: status = \"disabled\";",
		      dt_path(panel->controller));
		return false;
	}

	if (connector && reads(connector, "status", "connected") && reads(connector, "modes", "")) {
		fault("the controller rejects the panel's mode; drm.debug=4 shows why. For a clock that it cannot make, write one that it can: panel-timing { clock-frequency = <...>; };");
		return false;
	}

	/* Leave it unopened: the last close of the device would light the console. */
	if (!connector || !reads(connector, "enabled", "enabled") ||
	    !reads(connector, "dpms", "On")) {
		report_off();
		return false;
	}

	if (!open_display(&display, connector)) {
		fault("cannot open %s: %s. Run this as root.", display.device, strerror(errno));
		return true;
	}

	crtc = current_crtc(&display);
	if (!crtc || !crtc->mode_valid) {
		report_off();
		return false;
	}

	display.mode = crtc->mode;
	display_describe(&display);

	own = panels_mode(display.connector);
	if (own)
		check_timing_was_taken(panel, own);
	if (check_mode(&display, own))
		check_clock(&display, crtc->crtc_id);
	return true;
}
