/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel as the tree describes it, for every check to ask. */

#ifndef PANEL_H
#define PANEL_H

#include <stdbool.h>

#include "controllers.h"
#include "models.h"

struct panel {
	const struct model *model;
	/* Nodes. Each may be NULL, but for the first. */
	const char *node;
	const char *endpoint;
	const char *remote; /* the controller's endpoint */
	const char *controller;
	const char *rail;
	const char *backlight;
	const struct controller *known;
};

const struct model *model_of(const char *node);
struct panel read_panel(const char *node);
const char *bus_format(const struct panel *panel);
bool samples_rising(const struct panel *panel);
const char *why_vdd_stays_on(const struct panel *panel);

/* There the user edits config.txt, not the tree. */
bool on_raspberry_pi(void);

#endif
