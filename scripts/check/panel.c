// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "files.h"
#include "panel.h"
#include "tree.h"

/* A tree may have a loop of supplies. */
#define MAX_SUPPLY_DEPTH	4

/* In either case, as the kernel matches it */
const struct model *model_of(const char *node)
{
	for_each_path(written, dt_strings(node, "compatible"))
		for (const struct model *model = models; model->compatible; model++)
			if (!strcasecmp(*written, model->compatible))
				return model;
	return NULL;
}

/* Tegra, and older trees for fsl-dcu, have no graph: the controller names the panel. */
static const char *node_that_names(const char *node)
{
	for_each_path(property, dt_properties(",panel"))
		if (!strcmp(dt_follow(parent(*property), last_name(*property)) ?: "", node))
			return parent(*property);
	return NULL;
}

struct panel read_panel(const char *node)
{
	struct panel panel = {
		.model = model_of(node),
		.node = node,
		.endpoint = *list(format("%s/port*/endpoint*", node)) ?:
			    *list(format("%s/ports/port*/endpoint*", node)),
		.rail = dt_follow(node, "power-supply"),
		.backlight = dt_follow(node, "backlight"),
	};

	if (panel.endpoint)
		panel.remote = dt_follow(panel.endpoint, "remote-endpoint");

	panel.controller = panel.remote ?: node_that_names(node);
	while (panel.controller && *dt_path(panel.controller) &&
	       !exists(panel.controller, "compatible"))
		panel.controller = parent(panel.controller);

	panel.known = identify_controller(panel.controller);
	return panel;
}

/* Such as "bgr666-padhi". NULL for a data-mapping that the probe refuses. */
const char *bus_format(const struct panel *panel)
{
	const char *mapping = read_text(panel->node, "data-mapping") ?:
			      panel->model->six_bit ? "rgb666" : "rgb888";

	if (!matches("rgb(888|666|666-padhi|565)", mapping))
		return NULL;
	if (exists(panel->node, "swap-red-blue"))
		return format("bgr%s", mapping + strlen("rgb"));
	return mapping;
}

/* The edge that the driver asks the controller for */
bool samples_rising(const struct panel *panel)
{
	if (panel->endpoint && exists(panel->endpoint, "pclk-sample"))
		return dt_cell(panel->endpoint, "pclk-sample");
	if (exists(panel->node, "panel-timing/pixelclk-active"))
		return !dt_cell(panel->node, "panel-timing/pixelclk-active");
	return !panel->model->six_bit;
}

/* Not the panel or its light, which are off together, nor a regulator that feeds only those */
static const char *other_consumer(const struct panel *panel, const char *rail, int depth)
{
	for_each_path(supply, dt_properties("-supply")) {
		const char *user = parent(*supply);

		if (dt_cell(user, last_name(*supply)) != dt_cell(rail, "phandle") ||
		    dt_disabled(user) || !strcmp(user, panel->node) ||
		    !strcmp(user, panel->backlight ?: ""))
			continue;
		if (!ends_with(*supply, "/vin-supply") || exists(user, "regulator-always-on") ||
		    depth == MAX_SUPPLY_DEPTH || other_consumer(panel, user, depth + 1))
			return user;
	}
	return NULL;
}

/* NULL if VDD switches with the panel */
const char *why_vdd_stays_on(const struct panel *panel)
{
	const char *rail = panel->rail, *other;

	if (!rail)
		return "there is no power-supply";

	/* A fixed regulator without a switch passes its input on. */
	for (int depth = 0; ; depth++) {
		if (exists(rail, "regulator-always-on"))
			return format("%s has regulator-always-on", dt_path(rail));
		if (!dt_is_compatible(rail, "regulator-fixed") || dt_gpio(rail, NULL).chip)
			break;
		if (!dt_follow(rail, "vin-supply") || depth == MAX_SUPPLY_DEPTH)
			return format("%s has no gpio", dt_path(rail));
		rail = dt_follow(rail, "vin-supply");
	}

	other = other_consumer(panel, rail, 0);
	return other ? format("%s shares it", dt_path(other)) : NULL;
}

/* Only the vendor's trees have parameters. */
bool on_raspberry_pi(void)
{
	return exists(DT_ROOT, "__overrides__") &&
	       (exists(DT_ROOT, "panel-kyocera") || dt_is_compatible(DT_ROOT, "raspberrypi,.*"));
}
