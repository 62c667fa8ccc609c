// SPDX-License-Identifier: GPL-2.0-only
/* The order of the checks: the tree, then the probes, then what reaches the panel. */

#include <sys/utsname.h>

#include "check.h"
#include "checks.h"
#include "connector.h"
#include "files.h"
#include "findings.h"
#include "sysfs.h"
#include "tree.h"

static void check_panel(const char *node)
{
	struct panel panel = read_panel(node);
	bool can_scan;

	fact("panel", "%s, %s", dt_path(node), read_text(node, "compatible"));
	check_compatible(&panel);
	check_properties(&panel);

	can_scan = check_graph(&panel);
	if (can_scan) {
		check_power_wiring(&panel);
		check_pads(&panel);
		check_bus(&panel);
		can_scan = check_raspberry_pi(&panel);
	}

	if (check_probe(&panel) && can_scan && check_controller(&panel) && check_video(&panel))
		check_lit(&panel);
}

int check(void)
{
	struct utsname system;

	uname(&system);
	fact("kernel", "%s %s", system.release, system.machine);
	fact("board", "%s", read_text(DT_ROOT, "model") ?: "unknown");
	fact("cmdline", "%s", read_text("/proc", "cmdline") ?: "unknown");
	check_driver_version();

	for_each_path(node, find_panel_nodes())
		check_panel(*node);

	return conclude();
}

int panel_connector_rank(const char *connector)
{
	return connector_rank(connector, DRIVER_PATH "/*", NULL);
}
