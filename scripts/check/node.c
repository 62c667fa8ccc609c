// SPDX-License-Identifier: GPL-2.0-only
/* Is there a node for the panel, will this driver get it, and is it joined to a controller? */

#include <string.h>

#include "checks.h"
#include "files.h"
#include "findings.h"
#include "sysfs.h"
#include "tree.h"

/* As in "tcg057v": enough to tell the five apart, and from Kyocera's other sizes */
#define STEM_LENGTH	7

static bool report_near_miss(const char *node)
{
	for_each_path(written, dt_strings(node, "compatible")) {
		for (const struct model *model = models; model->compatible; model++) {
			const char *part = strchr(model->compatible, ',') + 1;

			if (!strcasestr(*written, format("%.*s", STEM_LENGTH, part)))
				continue;
			fault("%s has the compatible \"%s\", which the driver does not know. Write: compatible = \"%s\";",
			      dt_path(node), *written, model->compatible);
			return true;
		}
	}
	return false;
}

/* Returns the enabled nodes. Others are a fault only if there is none. */
char **find_panel_nodes(void)
{
	struct paths panels = NO_PATHS;
	bool explained = false;

	for_each_path(property, dt_properties("/compatible"))
		if (model_of(parent(*property)) && !dt_disabled(parent(*property)))
			append(&panels, parent(*property));
	if (panels.count)
		return panels.list;

	for_each_path(property, dt_properties("/compatible")) {
		const char *node = parent(*property);

		if (model_of(node)) {
			fault("%s is disabled. In %s, write: status = \"okay\";", dt_path(node),
			      dt_path(dt_disabled(node)));
			explained = true;
		} else if (report_near_miss(node)) {
			explained = true;
		}
	}

	if (!explained && !explain_missing_pi_panel())
		fault("the running device tree has no Kyocera panel. Check that your overlay or tree was loaded, and that a node has a line such as: compatible = \"%s\";",
		      models[0].compatible);
	return no_paths;
}

void check_compatible(const struct panel *panel)
{
	const char *device = device_of(panel->node), *path = dt_path(panel->node);
	const char *driver = device ? driver_of(device) : NULL;
	const char *right = panel->model->compatible;

	if (driver && strcmp(driver, DRIVER))
		fault("%s has taken %s through its fallback compatible. Write only: compatible = \"%s\";",
		      driver, path, right);
	else if (dt_lists(panel->node, "compatible", "panel-dpi"))
		fault("panel-simple takes %s whenever it loads first. Write only: compatible = \"%s\";",
		      path, right);
	else if (!dt_lists(panel->node, "compatible", right))
		fault("the compatible of %s is not in lower case, so the module never loads by itself. Write: compatible = \"%s\";",
		      path, right);
}

bool check_graph(const struct panel *panel)
{
	const char *back = panel->remote ? dt_follow(panel->remote, "remote-endpoint") : NULL;

	if (!panel->controller) {
		fault("%s names no controller. Write: port { endpoint { remote-endpoint = <&controller_out>; }; };",
		      dt_path(panel->node));
		return false;
	}
	if (panel->remote && (!back || strcmp(back, panel->endpoint))) {
		fault("the controller does not point back at the panel. In %s, write: remote-endpoint = <&{%s}>;",
		      dt_path(panel->remote), dt_path(panel->endpoint));
		return false;
	}

	fact("controller", "%s, %s", dt_path(panel->controller),
	     read_text(panel->controller, "compatible") ?: "unknown");
	return true;
}
